//! `--device`, with the shipped models, on whatever adapter the machine has.

mod common;

#[cfg(not(feature = "gpu"))]
#[test]
fn a_build_without_the_gpu_path_says_how_to_get_it() {
    assert!(common::failure(&["parse", "--device", "gpu"], "Dogs bark.").contains("--features gpu"));
}

#[cfg(feature = "gpu")]
mod with_the_gpu_path {
    use super::common::{self, column, failure, json_lines, parse, stdout};

    const TEXT: &str = "A spokesman lied. The ferry that we had booked left without us. Who did Mary say she met in Oslo? \
        Prices rose by 3% last year, and wages didn't. Please close the door. Every child wants to own a dog. \
        The bridge was built by soldiers in 1914. She gave her brother two old maps and a compass. \
        If it rains tomorrow, we will stay at home. Nobody knows why the lights went out. \
        The committee has asked the mayor to resign. I think that this soup needs more salt.";

    fn has_adapter() -> bool {
        let found = !starling_network::gpu::adapters().is_empty();
        if !found {
            assert!(std::env::var_os("CI").is_none(), "CI needs a GPU adapter");
            eprintln!("skipped: there is no GPU adapter");
        }
        found
    }

    #[test]
    fn the_gpu_and_the_cpu_choose_the_same_tags() {
        if !has_adapter() {
            return;
        }
        for model in ["accurate", "fast"] {
            let tag =
                |device| json_lines(stdout(&["tag", "--format", "json", "--model", model, "--device", device], TEXT));
            let records = ["gpu", "cpu"].map(tag);
            for field in ["category", "pos", "lemma", "entity"] {
                let [gpu, cpu] = records
                    .each_ref()
                    .map(|all| all.iter().flat_map(|record| column(record, field)).collect::<Vec<_>>());
                assert!(gpu.len() == cpu.len() && gpu.len() >= 100);
                let same = gpu.iter().zip(&cpu).filter(|(gpu, cpu)| gpu == cpu).count();
                assert!(same * 100 >= gpu.len() * 98, "{model}, {field}: {same} of {}", gpu.len());
            }
        }
    }

    #[test]
    fn a_sentence_is_parsed_on_the_gpu() {
        if !has_adapter() {
            return;
        }
        let [gpu, cpu] = ["gpu:0", "cpu"].map(|device| parse(&["--device", device], "A spokesman lied.").remove(0));
        assert_eq!(gpu["status"], "complete");
        assert_eq!((&gpu["tree"], &gpu["fol"]), (&cpu["tree"], &cpu["fol"]));
    }

    /// Hardware picks its kernels by timing them, so there two runs may differ in a score's last digit.
    #[test]
    fn threads_do_not_change_the_output_of_a_software_adapter() {
        if !has_adapter() {
            return;
        }
        let is_software = !starling_network::gpu::adapters()[0].hardware;
        let [one, three] = ["1", "3"].map(|threads| {
            parse(&["--model", "fast", "--device", "gpu", "--batch-tokens", "8", "--threads", threads], TEXT)
        });
        assert!(!one.is_empty() && one.len() == three.len());
        for (one, three) in one.iter().zip(&three) {
            assert_eq!(one["tree"], three["tree"]);
            assert!(!is_software || one == three, "{one} {three}");
        }
    }

    #[test]
    fn a_wrong_adapter_number_is_answered_with_the_right_ones() {
        if has_adapter() {
            assert!(failure(&["parse", "--device", "gpu:99"], TEXT).contains("this machine has gpu:0"));
        }
    }

    /// Only on Linux can the drivers be hidden.
    #[cfg(all(target_os = "linux", not(any(feature = "cuda", feature = "rocm"))))]
    #[test]
    fn without_an_adapter_gpu_fails_in_one_line_and_auto_takes_the_cpu() {
        let [gpu, auto, cpu] = ["gpu", "auto", "cpu"].map(|device| {
            let lists = ["VK_DRIVER_FILES", "VK_ICD_FILENAMES", "__EGL_VENDOR_LIBRARY_FILENAMES"];
            let mut command = std::process::Command::new(common::BINARY);
            command.envs(lists.map(|list| (list, "/nonexistent")));
            command.args(["parse", "--device", device, "--text", "Dogs bark."]).output().unwrap()
        });
        let message = common::stderr(&gpu);
        assert_eq!((gpu.status.code(), message.lines().count()), (Some(1), 1), "{message}");
        assert!(message.contains("no GPU adapter"), "{message}");
        assert!(auto.status.success() && auto.stdout == cpu.stdout);
    }
}
