"""Fails when a function, struct field or constant of knotwork.h is missing from a binding."""

import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def code(*patterns: str, comment: str = r"/\*.*?\*/|//[^\n]*") -> str:
    text = "\n".join(path.read_text() for pattern in patterns for path in sorted(ROOT.glob(pattern)))
    return re.sub(comment, "", text, flags=re.DOTALL)


def fortran_code(*patterns: str) -> str:
    return code(*patterns, comment=r"![^\n]*|&\n")


def last_words(text: str, separator: str) -> list[str]:
    return [re.findall(r"\w+", part)[-1] for part in text.split(separator) if part.strip() not in ("", "void")]


def functions(header: str) -> dict[str, list[str]]:
    return {name: last_words(args, ",") for name, args in re.findall(r"\b(kw_\w+)\(([^()]*)\)\s*[;b]", header)}


def structs(header: str) -> dict[str, list[str]]:
    return {name: last_words(body, ";") for name, body in re.findall(r"struct (kw_\w+) \{([^}]*)\}", header)}


def constants(header: str) -> dict[str, str]:
    return dict(re.findall(r"#define (KW_\w+) (\S+)", header))


def unused(header: str, binding: str, member: str) -> set[str]:
    """What a binding never touches. A field that several structs have must be touched for each of them."""
    # A binding passes a status on as it is, whichever it is.
    names = [*functions(header), *structs(header), *(n for n in constants(header) if not n.startswith("KW_ERR_"))]
    missing = {name for name in names if not re.search(rf"\b{name}\b", binding)}
    for struct, fields in structs(header).items():
        # These are set in one place for every struct.
        for field in set(fields) - {"size", "progress", "context"}:
            users = sum(field in others for others in structs(header).values())
            if len(re.findall(rf"{member}{field}\b(?!\()", binding)) < users:
                missing.add(f"{struct}.{field}")
    return missing


def missing_from_cpp(header: str) -> set[str]:
    binding = code("include/knotwork.hpp", "include/knotwork/*.hpp")
    return unused(header, binding, r"\b(?:raw|report|constraints\[i\])\.")


def missing_from_matlab(header: str) -> set[str]:
    """Curves are plain values there, so there is no handle to clone."""
    binding = code("bindings/matlab/gateway/*.c")
    return unused(header, binding, r"(?:\breport\.|[{\s]\.|\boptions->)") - {"kw_curve_clone"}


def missing_from_fortran(header: str) -> set[str]:
    """The declarations must match in order and value, and the type on top of them must use each."""
    raw = fortran_code("bindings/fortran/knotwork_c.inc")
    types = re.findall(r"type, bind\(c\) :: (\w+)(.*?)end type", raw, flags=re.DOTALL)
    declared = functions(raw) | dict(re.findall(r"(KW_\w+) = (\d+)", raw))
    declared |= {name: re.findall(r"(\w+) = ", body) for name, body in types}
    expected = functions(header) | structs(header) | constants(header)
    different = {name for name, value in expected.items() if declared.get(name) != value}
    binding = fortran_code("bindings/fortran/knotwork.f90", "bindings/fortran/knotwork_[!c]*.inc")
    return different | unused(header, binding, r"\b(?:options|report|constraints\(place\))%")


class Coverage(unittest.TestCase):
    header = code("include/knotwork.h")
    checks = (missing_from_cpp, missing_from_fortran, missing_from_matlab)

    def test_nothing_is_missing(self) -> None:
        for check in self.checks:
            with self.subTest(check.__name__):
                self.assertEqual(check(self.header), set())

    def test_additions_are_noticed(self) -> None:
        grown = self.header + "#define KW_ENDS_NEW 9\nkw_status kw_curve_new(const kw_curve *curve);"
        # A field of this name exists already, in another struct.
        grown = grown.replace("} kw_approx_options;", "double tolerance; } kw_approx_options;")
        for check in self.checks:
            with self.subTest(check.__name__):
                self.assertLessEqual({"KW_ENDS_NEW", "kw_curve_new", "kw_approx_options.tolerance"}, check(grown))

    def test_fortran_fields_out_of_order_are_noticed(self) -> None:
        swapped = self.header.replace("int32_t scheme;", "").replace("int32_t ends;", "int32_t ends; int32_t scheme;")
        self.assertEqual(missing_from_fortran(swapped), {"kw_fit_options"})


if __name__ == "__main__":
    unittest.main()
