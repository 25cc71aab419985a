"""What an experiment works with."""
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure

from common.fluctus import Fluctus, Options, Run, setting

SMOOTHERS: dict[str, Options] = {"default": (), "five-stage": ("--smoother", "explicit")}


@dataclass(frozen=True)
class Scheme:
    name: str
    background: bool = True
    variant: str = ""
    variant_options: Options = ()

    @property
    def label(self) -> str:
        return " ".join(filter(None, (f"`{self.name}`", self.variant, "" if self.background else "†")))

    @property
    def caption(self) -> str:
        return self.label.replace("`", "")

    @property
    def options(self) -> Options:
        return ("--scheme", self.name, *self.variant_options,
                *(() if self.background else setting("scheme.background", 0)))


def published(name: str, variant: str = "", *options: object) -> Scheme:
    return Scheme(name, False, variant, options)


@dataclass(frozen=True)
class Lab:
    fluctus: Fluctus
    pictures: Path

    def run(self, case: object, scheme: Scheme, *options: object, cycles: int | None, newton_steps: int = 0) -> Run:
        """Multigrid alone unless asked, since Newton's method would hide how the cycles converge."""
        limit = () if cycles is None else ("--max-cycles", cycles)
        solver = setting("newton.max_steps", newton_steps) if newton_steps else ("--solver", "multigrid")
        return self.fluctus.run(case, *scheme.options, *solver, *limit, *options)

    def picture(self, figure: Figure, name: str, description: str) -> str:
        figure.savefig(self.pictures / f"{name}.png", dpi=80, metadata={"Software": None})
        return f"![{description}](images/{name}.png)"
