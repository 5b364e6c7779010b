"""Exact, checkable certificates for copositive optimisation.

result = copocert.separate(X)
if result.verdict == "not-completely-positive":
    V = result.cuts[0].array
    result.certificate.save("cut.cert")
"""

from ._calls import (
    bound,
    copositive,
    factor,
    parse_matrix,
    read_matrix,
    read_problem,
    sdp,
    separate,
    verify,
    write_matrix,
)
from ._native import Certificate, Cut, InputError, Matrix, Progress, __version__
from ._problems import (
    BoxQp,
    Clique,
    Cone,
    CpProgram,
    MaxCut,
    Problem,
    Qap,
    QuadraticProgram,
    Sdp,
    SdpSolution,
    StableSet,
    StandardQp,
    Tripartition,
)
from ._results import Factor, Report, Result, Round
from ._types import Verdict

__all__ = [
    "BoxQp",
    "Certificate",
    "Clique",
    "Cone",
    "CpProgram",
    "Cut",
    "Factor",
    "InputError",
    "Matrix",
    "MaxCut",
    "Problem",
    "Progress",
    "Qap",
    "QuadraticProgram",
    "Report",
    "Result",
    "Round",
    "Sdp",
    "SdpSolution",
    "StableSet",
    "StandardQp",
    "Tripartition",
    "Verdict",
    "__version__",
    "bound",
    "copositive",
    "factor",
    "parse_matrix",
    "read_matrix",
    "read_problem",
    "sdp",
    "separate",
    "verify",
    "write_matrix",
]
