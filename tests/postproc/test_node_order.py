"""Node orders are found from the geometry, even of curved and stretched elements."""

import numpy as np

from notchbench.postproc.readers.node_order import ordered_block


def test_any_node_order_is_recovered_on_curved_elements(block_field, any_shape):
    field = block_field(
        any_shape,
        2,
        np.zeros_like,
        lambda x: (x + 0.15 * np.sin(2 * x[:, ::-1])) * [1, 0.05, 7][: x.shape[1]],
    )
    cells, count = field.blocks[0].cells, len(any_shape.nodes)
    corners = np.sum(np.all(any_shape.nodes % 1 == 0, axis=1))
    order = [*range(corners), *np.random.default_rng(1).permutation(range(corners, count))]
    recovered = ordered_block(any_shape.family, cells[:, order], field.points)
    assert np.array_equal(recovered.cells, cells)
