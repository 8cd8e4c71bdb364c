"""The coefficients of Tables 3 to 6 and 8 of Benedetti, Dallago and Santus (2020).

Theoretical and Applied Fracture Mechanics 109, 102720. They belong to a V-notched bar in tension
whose notch is 0.3 of its outer radius deep.
"""

from dataclasses import dataclass, replace

Rows = tuple[tuple[float, ...], ...]

# The normalised scatter ν at which rows are given, after that of the sharp notch, ν₀.
LEVELS = (4.0, 5.0, 6.0, 7.0)


@dataclass(frozen=True)
class ScatterTables:
    """One opening angle's coefficients. Rows run over ν = ν₀, 4, 5, 6, 7; `limit` has no ν₀."""

    sharp_ncv: float  # ν₀, Table 3
    ncv: tuple[float, ...]  # n₁ to n₄, Table 3
    limit: Rows  # b₁, b₂, Table 4
    mean: Rows  # m₁, m₂, Table 5
    skewness: Rows  # s₁ to s₄, Table 6
    strength: Rows  # f₁ to f₄, Table 8

    @property
    def levels(self) -> tuple[float, ...]:
        return (self.sharp_ncv, *LEVELS)


PRINTED = {
    90.0: ScatterTables(
        sharp_ncv=3.140,
        ncv=(0.2752, 0.1434, 0.8776, 1.991),
        limit=((0.4721, -0.3740), (0.3129, -0.09226), (0.2480, -0.06302), (0.2052, -0.05047)),
        mean=(
            (0.2411, 0.07261),
            (0.2238, 0.1369),
            (0.1868, 0.1980),
            (0.1534, 0.2458),
            (0.1253, 0.2869),
        ),
        skewness=(
            (0.5591, 0.1828, 0.03268, 0.05253),
            (0.6043, -0.1182, 0.04643, 0.04272),
            (0.5267, -0.1877, 0.04761, 0.03725),
            (0.5237, -0.2469, 0.05305, 0.03300),
            (0.4374, -0.2388, 0.04692, 0.03297),
        ),
        strength=(
            (1.632, -0.2932, 0.1962, -0.04946),
            (1.094, -0.1704, 0.1251, -0.03004),
            (0.7728, -0.1032, 0.08236, -0.01867),
            (0.5906, -0.06887, 0.05964, -0.01278),
            (0.4822, -0.05800, 0.04632, -0.01074),
        ),
    ),
    60.0: ScatterTables(
        sharp_ncv=2.932,
        ncv=(0.02478, 0.3012, 1.398, 1.832),
        limit=((0.4248, -0.3045), (0.2964, -0.1084), (0.2410, -0.1047), (0.1993, -0.09003)),
        mean=(
            (0.2501, 0.08307),
            (0.2139, 0.2091),
            (0.1678, 0.2784),
            (0.1349, 0.3209),
            (0.1050, 0.3514),
        ),
        skewness=(
            (0.8930, 0.05799, 0.05580, 0.05351),
            (0.6043, -0.1182, 0.04643, 0.04272),  # misprint: the row of 90° again
            (0.4729, -0.2170, 0.04880, 0.03624),
            (0.4823, -0.2562, 0.05195, 0.03796),
            (0.4340, -0.2548, 0.05155, 0.03379),
        ),
        strength=(
            (1.600, -0.2875, 0.2112, -0.05244),
            (0.9615, -0.1424, 0.1181, -0.02750),
            (0.6828, -0.08592, 0.07906, -0.01751),
            (0.5328, -0.06643, 0.05867, -0.01377),
            (0.4300, -0.04811, 0.04475, -0.01004),
        ),
    ),
}

# Table 6 at 60° and ν = 4, from our own Monte Carlo runs: `reproduce benedetti2020 --full`.
RECOVERED_ROW = (0.5844, -0.1533, 0.04847, 0.04335)

TABLES = {
    90.0: PRINTED[90.0],
    60.0: replace(
        PRINTED[60.0],
        skewness=(PRINTED[60.0].skewness[0], RECOVERED_ROW, *PRINTED[60.0].skewness[2:]),
    ),
}
