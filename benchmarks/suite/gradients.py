"""The stable log density with its gradient, beside Pyro's."""

import numpy as np

from ggdfast import stats

from .common import Call, Compared, call, generator, optional

BETA = 0.5


def sample(alpha: float, size: int) -> np.ndarray:
    return stats.levy_stable.ppf(generator().random(size), alpha, BETA)


class StableGradient(Compared):
    params = ([0.8, 1.5], [100, 1000])
    param_names = ("alpha", "size")
    peer_name = "Pyro's `log_prob` and its backward pass"

    def ours(self, alpha: float, size: int) -> Call:
        self.values = size
        return call(stats.levy_stable.logpdf_and_grad, sample(alpha, size), alpha, BETA)

    def peer(self, alpha: float, size: int) -> Call:
        torch, distributions = optional("torch"), optional("pyro.distributions")
        torch.set_num_threads(1)
        x, *parameters = leaves = [
            torch.tensor(value, dtype=torch.float64, requires_grad=True)
            for value in (sample(alpha, size), alpha, BETA, 1.0, 0.0)  # Pyro's scale precedes loc.
        ]
        law = distributions.Stable(*parameters, coords="S", validate_args=False)
        return lambda: torch.autograd.grad(law.log_prob(x).sum(), leaves)
