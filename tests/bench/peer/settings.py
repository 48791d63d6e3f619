"""What the command line asked for."""

from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Settings:
    model: Path
    defines: dict[str, str]
    constants: dict[str, str] = field(default_factory=dict)
    petsc: list[str] = field(default_factory=list)
    csv: Path | None = None
    stats: Path | None = None
    mesh: Path | None = None
    rana: bool = False
    kernels: bool = False
    quiet: bool = False
