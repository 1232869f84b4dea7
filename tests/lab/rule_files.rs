//! `sandeq rules`, and `--rules` with the other knobs.

use crate::common::sandeq;
use crate::{Folder, assert_has};

#[test]
fn an_unsound_file_is_refused_with_its_line_and_a_witness() {
    let folder = Folder::new();
    let file = folder.write("bad.rules", "# Not a law\nidem: AND(A, A) = A\n");
    for command in [
        &["rules", &file][..],
        &["check", "--terms", "a", "a", "--rules", &file],
    ] {
        let run = sandeq(command);
        assert_eq!((run.status, &*run.stdout), (2, ""));
        assert_has(
            &run.stderr,
            "bad.rules:2: rule `idem` is unsound: in AND(A, A) = A, only the ",
        );
        assert_has(&run.stderr, "side has the attack A");
    }
}

#[test]
fn without_e11_a_duplicate_is_undecided() {
    let axioms = sandeq(&["rules"]).stdout;
    let kept = Vec::from_iter(axioms.lines().filter(|line| !line.starts_with("E11")));
    let folder = Folder::new();
    let status =
        |flag, value: &str| sandeq(&["check", "--terms", "OR(a, a)", "a", flag, value]).status;
    assert_eq!(status("--rules", &folder.write("all.rules", &axioms)), 0);
    assert_eq!(
        status("--rules", &folder.write("some.rules", kept.join("\n"))),
        3
    );
    assert_eq!(status("--directions", "E11=off"), 3);
}

#[test]
fn a_rule_rewrites_only_in_its_direction() {
    let folder = Folder::new();
    let has_distributed = |sign| {
        let rule = format!("SAND(A, OR(B, C)) {sign} OR(SAND(A, B), SAND(A, C))");
        let file = folder.write("one.rules", rule);
        let size = |flags: &[&str]| {
            sandeq(
                &[
                    &["egraph", "--terms", "SAND(a, OR(b, c))", "--rules", &file],
                    flags,
                ]
                .concat(),
            )
            .stdout
            .len()
        };
        size(&[]) > size(&["--max-iterations", "0"])
    };
    assert_eq!(["=>", "<=", "="].map(has_distributed), [true, false, true]);
}

#[test]
fn printed_instances_are_a_rule_file_that_is_as_complete() {
    let instances = sandeq(&["rules", "axioms", "--arity", "3"]).stdout;
    assert_has(
        &instances,
        ": SAND(X1, OR(Y1, Y2)) = OR(SAND(X1, Y1), SAND(X1, Y2))\n",
    );
    assert_has(&instances, "sound, and complete");
    let again = sandeq(&["rules", &Folder::new().write("unrolled.rules", &instances)]);
    assert_eq!(again.stdout, instances);
}

#[test]
fn a_file_saved_on_windows_reads_the_same() {
    let utf16 = "\u{feff}# Swap\r\nswap: AND(A, B) => AND(B, A)\r\n".encode_utf16();
    let bytes = Vec::from_iter(utf16.flat_map(u16::to_le_bytes));
    let run = sandeq(&["rules", &Folder::new().write("swap.rules", bytes)]);
    assert_has(&run.stdout, "swap: AND(A, B) => AND(B, A)\n");
}

#[test]
fn faulty_files_and_knobs_name_their_cause() {
    let folder = Folder::new();
    let syntax = folder.write("syntax.rules", "OR(A) = A\nOR(A, = A\n");
    let wide = folder.write("wide.rules", "OR(A, B, C, D) = OR(D, C, B, A)");
    let empty = folder.write("empty.rules", "# Nothing\n");
    for (flags, cause) in [
        (&["--rules", &syntax][..], "syntax.rules:2: column 7"),
        (&["--rules", &wide], "raise --arity"),
        (&["--rules", &empty], "no rules"),
        (
            &["--rules", "rps"],
            "the shipped rule sets are axioms, rsp, multiset, factoring",
        ),
        (&["--directions", "E7=off"], "no rule of that name"),
        (&["--directions", "sideways"], "is not a direction"),
        (&["--arity", "1"], "from 2 to 12"),
        (
            &["--arity", "3", "--strategy", "oriented"],
            "not of oriented",
        ),
        (
            &["--scheduler", "simple", "--ban-length", "2"],
            "not of simple",
        ),
    ] {
        let run = sandeq(&[&["check", "--terms", "a", "a"], flags].concat());
        assert_eq!(run.status, 2, "{flags:?}");
        assert_has(&run.stderr, cause);
    }
}

#[test]
fn printed_instances_always_load() {
    let folder = Folder::new();
    let awkward = "a: OR(X.., X_.., X_a, X1) = OR(X1, X_a, X_.., X..)\nb: AND(OR, permute) = AND(permute, OR)";
    let awkward = folder.write("awkward.rules", awkward);
    let widest = ["--arity", "10", "--directions", "off,E10'=forward"];
    for (set, flags) in [
        ("tests/lab/files/name-clash.rules", &["--arity", "3"][..]),
        (&awkward, &["--arity", "4"]),
        ("axioms", &widest),
    ] {
        let printed = sandeq(&[&["rules", set], flags].concat());
        assert_eq!(printed.status, 0, "{}", printed.stderr);
        let again = sandeq(&["rules", &folder.write("printed.rules", &printed.stdout)]);
        assert_eq!((&*again.stderr, &*again.stdout), ("", &*printed.stdout));
    }
}

const MANY: &str = "tests/lab/files/many-instances.rules";

#[test]
fn loading_keeps_to_the_limits_of_each_command() {
    for (command, [flag, value]) in [
        (&["check", "--terms", "a", "a"][..], ["--timeout", "0"]),
        (&["canon", "--terms", "a"], ["--max-work", "1000"]),
        (&["egraph", "--terms", "a"], ["--max-work", "1000"]),
        (&["pairs", "-"], ["--max-work", "1000"]),
        (&["rules"], ["--timeout", "0"]),
    ] {
        let run = sandeq(&[command, &["--rules", MANY, "--arity", "12", flag, value]].concat());
        assert_eq!((run.status, &*run.stdout), (3, ""), "{command:?}");
        assert_has(&run.stderr, "many-instances.rules");
        assert_has(&run.stderr, &format!("raise it with {flag}"));
    }
}

#[test]
fn experiment_advises_only_what_a_plan_can_set() {
    let folder = Folder::new();
    folder.write("many.rules", std::fs::read(MANY).unwrap());
    folder.write("wide.rules", "OR(A, B, C, D) = OR(D, C, B, A)");
    folder.write("garbled.rules", b"\xef\xbb\xbf# \xff\n");
    for (keys, status, advice) in [
        (
            "rules = 'many.rules'\narity = 12\nmax-work = 1000",
            3,
            "raise it with `max-work`",
        ),
        ("rules = 'wide.rules'", 2, "raise `arity`"),
        ("rules = 'garbled.rules'", 2, "save the file as UTF-8"),
    ] {
        let plan =
            format!("[configuration.mine]\n{keys}\n[[workload]]\nfamily = 'small'\nsizes = [2]");
        let run = sandeq(&[
            "experiment",
            &folder.write("plan.toml", plan),
            "-o",
            &folder.path("out"),
        ]);
        assert_eq!(run.status, status, "{}", run.stderr);
        assert_has(&run.stderr, advice);
        assert!(!run.stderr.contains(" --"), "{}", run.stderr);
    }
}

#[test]
fn a_derivation_says_when_its_steps_are_not_the_users() {
    let folder = Folder::new();
    let file = folder.write("one.rules", "OR(AND(A, B), AND(A, C)) => AND(A, OR(C, B))");
    let pair = ["OR(AND(a, b), AND(a, c))", "AND(a, OR(c, b))"];
    let says_so = |flags: &[&str]| {
        let run = sandeq(&[&["check", "--derivation", "--terms"], &pair[..], flags].concat());
        assert_has(&run.stdout, "E10");
        run.stdout.contains("not those that your rules took")
    };
    assert!(says_so(&["--rules", &file]) && says_so(&["--rules", &file, "--json"]));
    assert!(!says_so(&[]));
}
