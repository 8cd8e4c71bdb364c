"""The notch stress intensity factors of one of our own fields, by reciprocal work.

Betti's theorem pairs the field u with the wedge's dual field v, which goes as r^−λ. With the flux
F(u) = σ(u) v − σ(v) u, and q falling from 1 at the tip to 0 across a ring of elements,

    I(u) = ∫ F · ∇q dA − ∫ q F · n ds,   K = I(u) / I(Williams' unit field).

The second integral, along the flanks, vanishes unless they are curved or loaded. Every other term
of Williams' series drops out, so K is as accurate as an energy, far better than a point's stress.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..analytic.wedge import Wedge
from ..common.arrays import Floats, Ints
from ..meshing.corners import clearance
from ..meshing.mesh import Mesh
from ..meshing.sections.curves import Mask, Points
from ..meshing.sections.notches import Notch
from ..solver.field import Field, Samples, invert, reference_gradient
from ..solver.material import Material
from ..solver.problem import Problem
from ..solver.quadrature import quadrature
from ..solver.shapes import lagrange
from ..solver.space import side_nodes

_PLATEAU = 0.25  # of the tip's clearance: how far the integral's weight q stays 1
_RESOLVED = 1e-8  # of its coordinates: round-off spoils the direction of a shorter edge
# Displacements (..., components) and stresses (..., components, 2), from points and their cells.
_WedgeField = Callable[[Points, Ints], tuple[Floats, Floats]]


def stress_intensities(
    problem: Problem, mesh: Mesh, field: Field, notch: Notch, modes: tuple[int, ...]
) -> dict[int, float]:
    """K = √(2π) r^(1−λ) σ of those modes that one of the problem's fields has, on a graded mesh.

    In bending they are those of the section's own meridian.
    """
    material, tip = field.material, complex(*notch.tip)
    room = float(clearance(problem.section, np.array([tip]))[0])
    q = (np.abs(mesh.points - tip) < _PLATEAU * room).astype(float)
    ring, flanks = _ring(mesh, field, q), _flanks(problem, mesh, field, q)
    node = int(np.abs(mesh.points - tip).argmin())
    unstressed, hoop_at_tip = _unstressed_motion(field, node)
    u_ring = ring.displacement - unstressed(ring.points)
    u_flanks = flanks.displacement - unstressed(flanks.points)
    middles = mesh.points[mesh.cells].mean(axis=1)

    found = {}
    for mode in (mode for mode in modes if (mode == 3) == (material.components == 1)):
        eigenvalue = Wedge(notch.angle).eigenvalue(mode)
        dual, _ = _wedge_field(notch, mode, -eigenvalue, material, middles)
        unit, ahead = _wedge_field(notch, mode, eigenvalue, material, middles)
        inside, beside = dual(ring.points, ring.cells), dual(flanks.points, flanks.cells)
        work = _flux(u_ring, _in_section(ring.samples.stress), *inside, ring.slope)
        work -= _flux(u_flanks * flanks.curved, flanks.stress, *beside, flanks.normal)
        if material.revolved:
            work += float(
                np.sum(ring.weight * _hoop_terms(ring, material, u_ring, *inside, hoop_at_tip))
            )
        unit_work = _flux(*unit(ring.points, ring.cells), *inside, ring.slope)
        on_flanks = unit(flanks.points, flanks.cells)
        unit_work -= _flux(*on_flanks, *beside, flanks.normal * flanks.curved)
        # (x, y, hoop) is left-handed, so a shaft's tearing stress changes sign.
        found[mode] = math.sqrt(2 * math.pi) * ahead * work / unit_work * (-1 if mode == 3 else 1)
    return found


@dataclass(frozen=True, eq=False)
class _Ring:
    """Quadrature points in the cells where q is not 0. `weight` is q dA, and `slope` ∇q dA."""

    cells: Ints
    samples: Samples
    points: Points
    displacement: Floats
    weight: Floats
    slope: Floats


@dataclass(frozen=True, eq=False)
class _Flanks:
    """The same on their boundary. `normal` is q n ds, and `stress` one that gives the traction.

    `curved` is false where a wedge field's traction would be mere round-off, which r^−λ magnifies.
    """

    cells: Ints
    points: Points
    displacement: Floats
    stress: Floats
    normal: Floats
    curved: Mask


def _ring(mesh: Mesh, field: Field, q: Floats) -> _Ring:
    (block,), cells = field.blocks, np.flatnonzero(q[mesh.cells].any(axis=1))
    xi, weights = quadrature(mesh.family, 2 * block.shape.order + 2)
    samples, nodes = field.sample(block, cells, xi), block.cells[cells]
    (values, gradients), area = block.shape.table(xi), samples.jacobian * weights
    linear, slopes = lagrange(mesh.family, 1).table(xi)
    inverse = invert(reference_gradient(gradients, field.points[nodes]))[1]
    nodal = q[mesh.cells[cells], None]
    # q − 1 has the same slope as q, and no round-off where q is 1.
    slope = (inverse @ reference_gradient(slopes, nodal - 1))[..., 0] * area[..., None]
    points = samples.position @ np.array([1, 1j])
    displacement, weight = values @ field.displacement[nodes], (linear @ nodal)[..., 0] * area
    return _Ring(cells, samples, points, displacement, weight, slope)


def _flanks(problem: Problem, mesh: Mesh, field: Field, q: Floats) -> _Flanks:
    (block,), material = field.blocks, field.material
    edges = np.concatenate(list(mesh.boundaries.values()))
    names = np.repeat(list(mesh.boundaries), [len(each) for each in mesh.boundaries.values()])
    near = q[edges].any(axis=1)
    rows, cells, sides = mesh.find_edges(edges[near])
    nodes = block.cells[cells[:, None], side_nodes(block.shape)[sides]]
    xi, weights = quadrature("line", 2 * block.shape.order + 2)
    values, slopes = lagrange("line", block.shape.order).table(xi)
    points = values @ field.points[nodes] @ np.array([1, 1j])
    outward = -1j * (reference_gradient(slopes, field.points[nodes])[:, :, 0] @ np.array([1, 1j]))
    unit = np.stack([outward.real, outward.imag], axis=-1) / np.abs(outward)[..., None]
    traction = np.zeros((*points.shape, material.components))
    for name, load in problem.tractions(material.state):
        on = names[near][rows] == name
        traction[on] += load(points[on], (outward / np.abs(outward))[on])
    if material.components == 3:  # the radial traction works on both U and S
        traction = np.stack([traction[..., 0] + traction[..., 2], traction[..., 1]], axis=-1)
    along = q[nodes[:, :1]] * (1 - xi[:, 0]) + q[nodes[:, 1:2]] * xi[:, 0]
    normal = unit * (along * weights * np.abs(outward))[..., None]
    stress = traction[..., None] * unit[..., None, :]
    _, arc_cells, arc_sides = mesh.find_edges(mesh.arcs)
    curved = np.isin(4 * cells + sides, 4 * arc_cells + arc_sides)
    curved &= np.abs(outward[:, 0]) > _RESOLVED * np.abs(points[:, 0])
    displacement = values @ field.displacement[nodes]
    return _Flanks(cells, points, displacement, stress, normal, curved[:, None, None])


def _flux(u: Floats, stress: Floats, v: Floats, dual_stress: Floats, through: Floats) -> float:
    """The sum of F · `through` over all points."""
    flux = stress * v[..., None] - dual_stress * u[..., : v.shape[-1], None]
    return float(np.sum(flux * through[..., None, :]))


def _in_section(stress: Floats) -> Floats:
    """σ_ij as (..., components, 2): the torsion's two shears, or else the stress in the plane."""
    return stress[..., None, :] if stress.shape[-1] == 2 else stress[..., [[0, 2], [2, 1]]]


def _unstressed_motion(field: Field, node: int) -> tuple[Callable[[Points], Floats], float]:
    """The motion like the tip's that stresses no plane of the section, and its hoop strain."""
    material, at_tip, tip = field.material, field.displacement[node], field.points[node]
    if material.components == 1:
        return lambda at: at_tip * at.real[..., None] / tip[0], 0.0
    # A uniform hoop strain contracts the section.
    hoop = (
        float(at_tip[2 if material.components == 3 else 0] / tip[0]) if material.revolved else 0.0
    )
    shrinking = material.poisson * hoop * np.eye(2, material.components)
    return lambda at: at_tip - (np.stack([at.real, at.imag], axis=-1) - tip) @ shrinking, hoop


def _wedge_field(
    notch: Notch, mode: int, n: float, material: Material, middles: Points
) -> tuple[_WedgeField, float]:
    """The field that goes as r^n and leaves straight flanks free; and its stress at r = 1 ahead.

    In the plane it has Muskhelishvili's potentials φ = a z^n and ψ = b z^n; out of it, w = Im z^n.
    """
    tip, ahead = complex(*notch.tip), complex(*notch.bisector)
    gamma, shear = Wedge(notch.angle).gamma, material.shear_modulus
    kolosov = 1 + 2 / (1 + material.lame_ratio)
    a = 1j if mode == 2 else 1 + 0j
    b = -a.conjugate() * np.exp(-2j * n * gamma) - a * n * np.exp(-2j * gamma)

    def field(points: Points, cells: Ints) -> tuple[Floats, Floats]:
        # The angle is taken from the cell's own, since a crack's faces are at +π and −π.
        z, middle = (points - tip) / ahead, (middles[cells, None] - tip) / ahead
        power = np.abs(z) ** n * np.exp(1j * n * (np.angle(middle) + np.angle(z / middle)))
        slope = n * power / z
        if mode == 3:
            stress = shear * 1j * slope.conj() * ahead
            return power.imag[..., None], np.stack([stress.real, stress.imag], -1)[..., None, :]
        u = (
            ahead
            * (kolosov * a * power - z * np.conj(a * slope) - np.conj(b * power))
            / (2 * shear)
        )
        mean = 2 * (a * slope).real
        deviator = slope * (a * (n - 1) * z.conj() / z + b) / ahead**2
        stresses = [mean - deviator.real, deviator.imag, deviator.imag, mean + deviator.real]
        return np.stack([u.real, u.imag], -1), np.stack(stresses, -1).reshape(*z.shape, 2, 2)

    opening = n * (2 * a.real + a * (n - 1) + b)
    return field, float({1: opening.real, 2: opening.imag, 3: shear * n}[mode])


def _hoop_terms(
    ring: _Ring, material: Material, u: Floats, v: Floats, dual_stress: Floats, hoop_at_tip: float
) -> Floats:
    """What a shaft's 1/radius terms add to I, as body forces and initial strains of a plate."""
    radius, stress = ring.points.real, np.moveaxis(ring.samples.stress, -1, 0)
    if material.components == 1:
        return np.asarray(
            -(u[..., 0] * dual_stress[..., 0, 0] + 2 * stress[0] * v[..., 0]) / radius
        )
    xx, _, xy, hoop, xz, yz = [*stress, 0, 0][:6]  # only bending has the last two
    body_work = ((xx - hoop + xz) * v[..., 0] + (xy + yz) * v[..., 1]) / radius
    dual_hoop = material.poisson * np.trace(dual_stress, axis1=-2, axis2=-1)
    return np.asarray((ring.samples.strain[..., 3] - hoop_at_tip) * dual_hoop - body_work)
