from threadpoolctl import threadpool_info, threadpool_limits

import notchbench.solver.system  # noqa: F401 - loads SciPy's BLAS, as any solve does
from notchbench.solver.threads import one_blas_thread


def threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


def test_the_last_of_overlapping_callers_restores_the_threads():
    first, second = one_blas_thread(), one_blas_thread()
    with threadpool_limits(2):
        first.__enter__()
        second.__enter__()
        first.__exit__(None, None, None)
        assert threads() == {1}
        second.__exit__(None, None, None)
        assert threads() == {2}
