from typing_extensions import disjoint_base

from .model import Model

@disjoint_base
class Gennorm(Model):
    def __init__(self, half: bool) -> None: ...
