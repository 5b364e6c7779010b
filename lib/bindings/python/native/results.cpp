#include "module.hpp"

namespace copocert::python {
namespace {

nb::list cuts_to_python(const Result& result) {
    nb::list cuts;
    for (const Cut& cut : result.cuts)
        cuts.append(nb::make_tuple(cut.indices, to_python(cut.matrix), to_python(cut.violation)));
    return cuts;
}

nb::list factors_to_python(const Result& result) {
    nb::list factors;
    for (const Factor& factor : result.factors)
        factors.append(
            nb::make_tuple(to_python(factor.weight), factor.indices, to_python(factor.vector)));
    return factors;
}

nb::list rounds_to_python(const Result& result) {
    nb::list rounds;
    for (const Round& round : result.rounds) rounds.append(nb::make_tuple(round.bound, round.cuts));
    return rounds;
}

template <auto member>
nb::object exact_member(const Result& result) {
    return to_python(result.*member);
}

}  // namespace

void bind_results(nb::module_& module) {
    nb::class_<Certificate>(module, "Certificate", "A proof that the verifier has accepted.")
        .def_prop_ro("statement", &Certificate::statement)
        .def_prop_ro("size", &Certificate::bytes)
        .def("text", &Certificate::text)
        .def(
            "save",
            [](const Certificate& certificate, const Path& path) { certificate.save(path); },
            nb::arg("path"), nb::call_guard<nb::gil_scoped_release>());
    nb::class_<Result>(module, "Result")
        .def_prop_ro("verdict",
                     [](const Result& result) { return to_python_text(to_string(result.verdict)); })
        .def_prop_ro("certificate", [](const Result& result) { return result.certificate; })
        .def_ro("reason", &Result::reason)
        .def_ro("notes", &Result::notes)
        .def_ro("nodes", &Result::nodes)
        .def_prop_ro("cuts", cuts_to_python)
        .def_prop_ro("factors", factors_to_python)
        .def_prop_ro("rounds", rounds_to_python)
        .def_prop_ro("witness", exact_member<&Result::witness>)
        .def_prop_ro("point", exact_member<&Result::point>)
        .def_prop_ro("shift", exact_member<&Result::shift>)
        .def_prop_ro("lower", exact_member<&Result::lower>)
        .def_prop_ro("upper", exact_member<&Result::upper>)
        .def_prop_ro("relaxation", exact_member<&Result::relaxation>)
        .def_prop_ro("repaired", [](const Result& result) {
            return result.repaired ? nb::object(to_python(*result.repaired)) : nb::none();
        });
}

}  // namespace copocert::python
