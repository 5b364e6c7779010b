"""A second verifier, written from docs/certificate-format.md.

It is literal and slow, has no limits, and shares nothing with certify/verify.
"""

from .certificate import accepts

__all__ = ["accepts"]
