from typing import final

from .sample import Sample

@final
class Distances:
    def __init__(self, sample: Sample) -> None: ...
