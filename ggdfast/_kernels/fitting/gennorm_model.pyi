from typing import final

from .model import Model

@final
class Gennorm(Model):
    def __init__(self, half: bool) -> None: ...
