"""Each case: our time, the peer's time, and their ratio when they take turns."""

from .cases import CASES
from .turns import best_times


class Cases:
    params = (list(CASES),)
    param_names = ("case",)
    rounds, repeat, warmup_time = 1, (3, 10, 1.0), 0.05

    def setup(self, case: str) -> None:
        self.calls = CASES[case].make()

    def time_ours(self, case: str) -> None:
        self.calls.ours()

    def time_peer(self, case: str) -> None:
        self.calls.peer()

    def track_best_time(self, case: str) -> float:
        """Our best round. asv times one call after each set-up, which overstates a short one."""
        return best_times(self.calls.ours, seconds=0.3)[0]

    track_best_time.unit = "seconds"

    def track_share_of_peer(self, case: str) -> float:
        """Our time over the peer's. As asv expects, lower is better."""
        ours, peer = best_times(self.calls.ours, self.calls.peer)
        return ours / peer * self.calls.peer_share

    track_share_of_peer.unit = "ratio"
