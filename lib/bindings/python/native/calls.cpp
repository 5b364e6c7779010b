#include <atomic>
#include <cerrno>
#include <copocert/verify.hpp>
#include <cstring>
#include <fstream>
#include <limits>
#include <sstream>

#include "api/names.hpp"
#include "exact/number.hpp"
#include "interrupt.hpp"
#include "module.hpp"

namespace copocert::python {
namespace {

/// The options of every call. The callback stays apart, since only the GIL's holder may copy it.
struct Settings {
    Options options;
    nb::object progress;
};

/// Runs call(options) without the GIL, until Ctrl-C or a failure of the progress callback.
template <class Call>
Result run_unlocked(const Settings& settings, Call call) {
    const InterruptWatch watch;
    std::atomic<bool> failed = false;
    std::exception_ptr failure;
    Options options = settings.options;
    options.interrupted = [&] { return failed || watch.fired(); };
    if (!settings.progress.is_none()) {
        options.progress = [&](const Progress& progress) {
            const nb::gil_scoped_acquire locked;
            try {
                if (!failed) settings.progress(Progress(progress));
            } catch (const nb::python_error&) {
                failure = std::current_exception();
                failed = true;
            }
        };
    }
    Result result;
    {
        const nb::gil_scoped_release unlocked;
        result = call(options);
    }
    if (failure) std::rethrow_exception(failure);
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    return result;
}

std::optional<Cone> given(const Cone* cone) { return cone ? std::optional(*cone) : std::nullopt; }

Result call_copositive(const IntervalMatrix& M, const Cone* cone, bool strict, bool repair,
                       const Settings& settings) {
    return run_unlocked(settings, [&](const Options& common) {
        return copositive(M, {common, given(cone), strict, repair});
    });
}

Result call_separate(const IntervalMatrix& X, const Cone* cone, const std::string& method,
                     int max_cuts, const Settings& settings) {
    return run_unlocked(settings, [&](const Options& common) {
        return separate(X, {common, given(cone), parse_method(method), max_cuts});
    });
}

Result call_factor(const IntervalMatrix& X, const Cone* cone, nb::handle tolerance,
                   const Settings& settings) {
    std::optional<Rational> within;
    if (!tolerance.is_none()) within = to_rational(tolerance);
    return run_unlocked(settings, [&](const Options& common) {
        return factor(X, {common, given(cone), within});
    });
}

Result call_bound(const Problem& problem, const std::string& relaxation, nb::handle direction,
                  std::optional<int> rounds, bool solve, std::optional<double> gap,
                  const Settings& settings) {
    const Vector d = to_vector(direction);
    return run_unlocked(settings, [&](const Options& common) {
        return bound(problem, {common, parse_relaxation(relaxation), d, rounds, solve, gap});
    });
}

Result call_sdp(const Sdp& problem, const SdpGuess* solution, const Settings& settings) {
    return run_unlocked(settings, [&](const Options& common) {
        return sdp(problem, {common, solution ? std::optional(*solution) : std::nullopt});
    });
}

/// Passes bytes on in small pieces, and ends early at Ctrl-C.
class WatchedBuffer : public std::streambuf {
public:
    explicit WatchedBuffer(std::streambuf& source) : source_(source) {}

private:
    int_type underflow() override {
        const std::streamsize count = watch_.fired() ? 0 : source_.sgetn(piece_, sizeof piece_);
        setg(piece_, piece_, piece_ + count);
        return count > 0 ? traits_type::to_int_type(piece_[0]) : traits_type::eof();
    }

    std::streambuf& source_;
    InterruptWatch watch_;
    char piece_[4096] = {};
};

nb::tuple check(std::streambuf& source, const verify::Options& options) {
    verify::Report report;
    {
        const nb::gil_scoped_release unlocked;
        WatchedBuffer watched(source);
        std::istream stream(&watched);
        report = verify::check(stream, options);
    }
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    // The verifier has held these numbers to the limits already.
    const auto number = [](const std::string& text) {
        return to_python(parse_number(text, std::numeric_limits<int>::max()));
    };
    return nb::make_tuple(static_cast<int>(report.status), to_python_text(report.message),
                          to_python_text(report.claim), to_python_text(report.subject),
                          to_python_text(report.cone), number(report.lower), number(report.upper),
                          number(report.relaxation), report.trusts, report.statement);
}

nb::tuple check_certificate(nb::handle source, int raise_limits, bool statement,
                            std::optional<std::string> matrix) {
    const verify::Options options{raise_limits, statement, std::move(matrix)};
    if (nb::isinstance<nb::bytes>(source)) {
        const auto content = nb::borrow<nb::bytes>(source);
        std::stringbuf buffer(std::string(content.c_str(), content.size()));
        return check(buffer, options);
    }
    const auto path = nb::cast<Path>(source);
    std::filebuf file;
    if (!file.open(path, std::ios::in | std::ios::binary))
        throw InputError(path.string() + ": cannot read: " + std::strerror(errno));
    return check(file, options);
}

}  // namespace

void bind_calls(nb::module_& module) {
    using namespace nb::literals;
    nb::class_<Progress>(module, "Progress", "The state of a long run. Nothing in it is proved.")
        .def_ro("seconds", &Progress::seconds)
        .def_ro("lower", &Progress::lower)
        .def_ro("upper", &Progress::upper)
        .def_ro("nodes", &Progress::nodes);
    nb::class_<Settings>(module, "Settings")
        .def(
            "__init__",
            [](Settings* self, std::optional<double> time_limit, int threads, std::uint64_t seed,
               int raise_limits, nb::object progress) {
                new (self) Settings{{time_limit, threads, seed, raise_limits}, std::move(progress)};
            },
            "time_limit"_a = nb::none(), "threads"_a = 0, "seed"_a = 0, "raise_limits"_a = 1,
            "progress"_a = nb::none());
    const nb::arg any;
    const auto or_none = nb::arg().none();
    module.def("copositive", call_copositive, any, or_none, any, any, any);
    module.def("separate", call_separate, any, or_none, any, any, any);
    module.def("factor", call_factor, any, or_none, or_none, any);
    module.def("bound", call_bound, any, any, any, or_none, any, or_none, any);
    module.def("sdp", call_sdp, any, or_none, any);
    module.def("verify", check_certificate, any, any, any, or_none);
}

}  // namespace copocert::python
