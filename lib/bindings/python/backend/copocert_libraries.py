"""Lean copies of two of the system's libraries, which a wheel carries in place of the originals.

Debian's FLINT loads NTL, which loads gf2x, which is under the GPL. And Debian's OpenBLAS is larger
than all the rest of the wheel. Each copy has the original's name and runs the original's code, so
nothing has to be compiled again.
"""

import platform
import shutil
import subprocess
import sys
from pathlib import Path

# OpenBLAS picks one set of kernels for the processor when it is loaded. The designs on the
# right, all from 2015 or before, get another set that they can run: that for SSE3, or that for AVX.
SHARED_KERNELS = {
    "PRESCOTT": "CORE2 PENRYN DUNNINGTON ATOM NANO OPTERON_SSE3 BARCELONA BOBCAT",
    "SANDYBRIDGE": "BULLDOZER PILEDRIVER STEAMROLLER EXCAVATOR",
}


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def symbols(binary: Path, selection: str) -> set[str]:
    lines = output_of("nm", "--dynamic", selection, binary).splitlines()
    return {line.split()[-1].partition("@")[0] for line in lines}


def loaded_by(binary: Path) -> dict[str, Path]:
    """The libraries that the binary loads, directly or not, by the names that it asks for."""
    lines = (line.split() for line in output_of("ldd", binary).splitlines())
    return {words[0]: Path(words[2]) for words in lines if words[1:2] == ["=>"]}


def copy_flint_without_ntl(flint: Path, ntl: Path, copy: Path) -> None:
    """FLINT needs NTL only to convert to and from NTL's types, which copocert never does.

    The loader leaves a weak reference unresolved without complaint, so NTL's become weak.
    """
    # These come with auditwheel, and a wheel of the system's libraries is built without either.
    from elftools.elf.elffile import ELFFile
    from elftools.elf.sections import SymbolTableSection

    unused = symbols(flint, "--undefined-only") & symbols(ntl, "--defined-only")
    shutil.copyfile(flint, copy)
    with flint.open("rb") as original, copy.open("r+b") as edited:
        elf = ELFFile(original)
        table = elf.get_section_by_name(".dynsym")
        assert isinstance(table, SymbolTableSection)
        info_offset = 4 if elf.elfclass == 64 else 12  # Of st_info, in an entry of the table.
        for index, symbol in enumerate(table.iter_symbols()):
            if symbol.name in unused:
                place = table["sh_offset"] + index * table["sh_entsize"] + info_offset
                edited.seek(place)
                kind = edited.read(1)[0] & 0x0F
                edited.seek(place)
                edited.write(bytes([0x20 | kind]))  # The upper half is the binding, and 2 is weak.
    output_of("patchelf", "--remove-needed", ntl.name, copy)


def link_needed_openblas(openblas: Path, users: list[Path], copy: Path) -> None:
    """Links the routines that the users call, from the static library of the same build."""
    called = set().union(*(symbols(user, "--undefined-only") for user in users))
    needed = sorted(called & symbols(openblas, "--defined-only"))
    exports = copy.with_name("exports.map")
    exports.write_text(f"{{ global: {'; '.join(needed)}; local: *; }};")
    flags = ["--no-undefined", f"-soname={copy.name}", f"--version-script={exports}"]
    flags += [f"--undefined={name}" for name in needed]
    if platform.machine() == "x86_64":
        for kept, others in SHARED_KERNELS.items():
            flags += [f"--defsym=gotoblas_{other}=gotoblas_{kept}" for other in others.split()]
    output_of(
        *("cc", "-shared", "-s", "-O2", "-fPIC", "-pthread", "-o", copy, "-Wl," + ",".join(flags)),
        Path(__file__).with_name("fortran_strings.c"),
        openblas.resolve().with_name("libopenblas.a"),
        *("-lm", "-Wl,--as-needed", "-l:libgfortran.so.5"),
    )


def make_lean_copies(binaries: list[Path], folder: Path) -> None:
    """Puts the copies into the folder. Where one cannot be made, the original will serve."""
    loaded = {name: path for binary in binaries for name, path in loaded_by(binary).items()}
    by_stem = {name.partition(".")[0]: path for name, path in loaded.items()}
    for name, path in loaded.items():
        copy = folder / name
        try:
            if name.startswith("libflint.") and "libntl" in by_stem:
                copy_flint_without_ntl(path, by_stem["libntl"], copy)
            elif name.startswith("libopenblas."):
                link_needed_openblas(path, [*binaries, *loaded.values()], copy)
            else:
                continue
            output_of(sys.executable, "-c", "import ctypes, sys; ctypes.CDLL(sys.argv[1])", copy)
        except (ImportError, OSError, subprocess.CalledProcessError) as error:
            copy.unlink(missing_ok=True)
            print(
                f"The wheel carries the system's {name} and all that it loads, whose licences you "
                f"should check before you pass the wheel on: {error}",
                file=sys.stderr,
            )
