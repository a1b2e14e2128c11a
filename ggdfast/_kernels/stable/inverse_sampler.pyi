from ..sampling.inversion import InverseSampler

class StableInverse(InverseSampler):
    def __init__(self, alpha: float, beta: float, centred: bool) -> None: ...
