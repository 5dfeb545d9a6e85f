"""Energy equations of Garg, Chaffin and Herrin (1978), in kcal.

The coefficients were read from two unrelated public implementations that cite the paper,
jamatics/pi_ctag and tomless5599/TP2. The rates for hand and arm work are in one of them only.
Splitting a lift at bench height is our own choice.
"""

from dataclasses import dataclass

BENCH = 0.81  # m: below it the body lifts, above it the arms
POSTURES = {"sitting": 0.023, "standing": 0.024, "bent": 0.028}  # kcal/min per kg of body
WORK = {  # kcal/min
    "none": 0.0,
    "light-hand": 0.2,
    "heavy-hand": 0.6,
    "light-one-arm": 0.7,
    "heavy-one-arm": 1.5,
    "light-two-arm": 1.2,
    "heavy-two-arm": 2.2,
}


@dataclass(frozen=True)
class Body:
    """A worker. Motions give their net energy, on top of the posture's."""

    weight: float  # kg
    male: bool

    def posture(self, posture: str, minutes: float) -> float:
        return POSTURES[posture] * self.weight * minutes

    def walk(self, speed: float, minutes: float) -> float:
        """Walking on level ground. The speed is in m/s."""
        return 0.01 * (51 + 2.54 * self.weight * speed**2) * minutes

    def carry(self, load: float, speed: float, minutes: float) -> float:
        """Carrying a load against the waist, on level ground."""
        return 0.01 * (68 + (2.54 * self.weight + 4.08 * load) * speed**2 + 11.4 * load) * minutes

    def lift(self, load: float, low: float, high: float) -> float:
        """A stoop lift up to bench height, and an arm lift above it."""
        energy = 0.0
        if low < BENCH:
            rise = min(high, BENCH) - low
            energy += 0.325 * self.weight * (BENCH - low) + (1.41 + 0.76 * self.male) * load * rise
        if high > BENCH:
            rise = high - max(low, BENCH)
            energy += 0.062 * self.weight * (high - BENCH) + (3.19 - 0.52 * self.male) * load * rise
        return 0.01 * energy

    def reach(self, load: float, distance: float) -> float:
        """A forward arm movement, standing."""
        return 0.01 * distance * (3.57 + 1.23 * load)

    def turn(self, load: float) -> float:
        """A sideways arm movement of 90 degrees, standing."""
        return 0.01 * (3.31 + (0.629 + 0.143 * self.male) * load)
