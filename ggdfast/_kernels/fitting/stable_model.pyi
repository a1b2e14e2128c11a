from typing import final

from .stable_likelihood import StableLikelihood

@final
class Stable(StableLikelihood):
    def __init__(self, centred: bool) -> None: ...
