from ..sampling.inversion import InverseSampler

class GammaPowerInverse(InverseSampler):
    def __init__(self, a: float, power: float, symmetric: bool) -> None: ...
