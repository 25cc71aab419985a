"""Every shipped case runs, and so does every command that the README, the docs or --help shows."""
import math
import re
import shlex
import tomllib
import unittest

from program import SOURCE, ProgramTest

SOLVING = ("run", "compare", "polar", "gradient")
BRIEFLY = ("--max-cycles", "2", "--threads", "1", "--set", "newton.max_steps=1")
SMALL_WING = ("--size", "32x8x12")


def commands_in(text: str) -> list[list[str]]:
    lines = re.findall(r"(?m)^ *(?:\$ )?(?:build/bin/)?fluctus ([a-z-].*)$", text.replace("\\\n", " "))
    return [shlex.split(re.split(r" [|>] ", line)[0], comments=True) for line in lines]


class Examples(ProgramTest):
    def test_every_case_in_inputs(self) -> None:
        cases = sorted((SOURCE / "inputs").glob("*.toml"))
        self.assertGreater(len(cases), 9)
        for case in cases:
            with self.subTest(case.name):
                is_wing = tomllib.loads(case.read_text())["mesh"].get("shape") == "wing"
                summary = self.solve(case, *BRIEFLY, *(SMALL_WING if is_wing else ()), codes=(0, 3))
                self.assertTrue(math.isfinite(summary["residual_drop"]))
                self.assertEqual(self.solve("out/case.toml", out="again", codes=(0, 3))["residual_drop"],
                                 summary["residual_drop"])

    def check_commands(self, commands: list[list[str]]) -> None:
        """A command may fail only for want of a file that the reader is to bring."""
        (self.folder / "inputs").symlink_to(SOURCE / "inputs")
        self.assertTrue(commands)
        for words in commands:
            with self.subTest(shlex.join(words)):
                small = SMALL_WING if {"wing", "inputs/onera_m6.toml"} & set(words) else ()
                brief: tuple[str, ...] = BRIEFLY if words[0] in SOLVING else ()
                if words[0] == "optimize":
                    brief = ("--max-iterations", "1", "--threads", "1", *(small or ("--size", "48x32")))
                elif words[0] == "gradient":
                    brief = (*BRIEFLY, "--size", "48x16")
                done = self.fluctus(*words, *small, *brief, codes=(0, 2, 3))
                if done.returncode == 2:
                    self.assertRegex(done.stderr, r"(?i)^error: (?!inputs/).*no such file")

    def test_the_commands_in_the_readme_and_the_docs(self) -> None:
        pages = [*SOURCE.glob("README.md"), *sorted((SOURCE / "docs").glob("*.md"))]
        self.check_commands([words for page in pages for words in commands_in(page.read_text())])

    def test_the_examples_in_the_help(self) -> None:
        texts = [self.fluctus(name, "--help").stdout for name in (*SOLVING, "optimize", "mesh", "convert", "info")]
        self.check_commands([words for text in texts for words in commands_in(text)])

    def test_the_case_files_in_the_docs(self) -> None:
        cases = re.findall(r"(?s)```toml\n(.*?)```", (SOURCE / "docs/case-file.md").read_text())
        self.assertTrue(cases)
        for text in cases:
            (self.folder / "example.toml").write_text(text)
            self.fluctus("info", "example.toml", "--set", "mesh.shape=box")


if __name__ == "__main__":
    unittest.main()
