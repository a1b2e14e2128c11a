from typing import final

from .gennorm_model import Gennorm

@final
class SkewGennorm(Gennorm):
    def __init__(self, *args: object, **kwargs: object) -> None: ...
