"""The papers that `reproduce` recomputes. Each key is also a module of this package."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Citation:
    topic: str
    authors: str
    year: int
    title: str
    journal: str
    doi: str


CITATIONS = {
    "benedetti2019": Citation(
        "The control radius from a notch factor",
        "Benedetti, Santus and Berto",
        2019,
        "Inverse determination of the fatigue Strain Energy Density control radius for "
        "conventionally and additively manufactured rounded V-notches",
        "Int. J. Fatigue 126, 306–318",
        "10.1016/j.ijfatigue.2019.04.040",
    ),
    "benedetti2020": Citation(
        "Radius and strength as distributions",
        "Benedetti, Dallago and Santus",
        2020,
        "Statistical significance of notch fatigue prognoses based on the strain-energy-density "
        "method: application to conventionally and additively manufactured materials",
        "Theor. Appl. Fract. Mech. 109, 102720",
        "10.1016/j.tafmec.2020.102720",
    ),
    "foti2020": Citation(
        "SED from a free mesh",
        "Foti, Ayatollahi and Berto",
        2020,
        "Rapid strain energy density evaluation for V-notches under mode I loading conditions",
        "Eng. Fail. Anal., 104361",
        "10.1016/j.engfailanal.2019.104361",
    ),
    "sapora2021": Citation(
        "Finite Fracture Mechanics in mode I",
        "Sapora, Cornetti, Campagnolo and Meneghetti",
        2021,
        "Mode I fatigue limit of notched structures: a deeper insight into Finite Fracture "
        "Mechanics",
        "Int. J. Fract. 227, 1–13",
        "10.1007/s10704-020-00488-6",
    ),
    "campagnolo2021": Citation(
        "Finite Fracture Mechanics in mode III",
        "Campagnolo and Sapora",
        2021,
        "A FFM analysis on mode III static and fatigue crack initiation from sharp V-notches",
        "Eng. Fract. Mech. 258, 108063",
        "10.1016/j.engfracmech.2021.108063",
    ),
}
