"""What the package has for the browser: the figure's scripts, with the engine as wasm, and the presets."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from anywidget import AnyWidget
from traitlets import Unicode

from ._errors import EngineError, ProblemError

FOLDER = Path(__file__).parent / "browser"


@cache
def text_of(name: str) -> str:
    if not (FOLDER / name).exists():
        lacking = FOLDER / "lacking.txt"
        reason = f" ({lacking.read_text(encoding='utf-8')})" if lacking.exists() else ""
        raise EngineError(f"This installation was built without the figure{reason}. The wheel of a release has it.")
    return (FOLDER / name).read_text(encoding="utf-8")


def preset_named(name: str) -> dict[str, Any]:
    """Its `problem`, `panels` and `simulation`."""
    presets = json.loads(text_of("presets.json"))
    if not isinstance(name, str) or name not in presets:
        raise ProblemError("preset", f"there is no preset {name!r}; choose from {', '.join(presets)}")
    return {"simulation": None, **presets[name]}


class Script(AnyWidget):
    """Holds the script for all the figures of a kernel, and is never shown. See www/src/notebook/loader.ts."""

    _esm = "export default {}"
    text = Unicode().tag(sync=True)
    _shared: "Script | None" = None

    @classmethod
    def shared(cls) -> "Script":
        # `Widget.close_all` closes this one too.
        if cls._shared is None or cls._shared.comm is None:
            cls._shared = cls(text=text_of("cell.js"))
        return cls._shared
