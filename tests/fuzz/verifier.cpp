// Feeds bytes to the verifier: as a certificate or, if COPOCERT_FUZZ is "claimed-matrix", as the
// matrix that a fixed certificate must be about. It must never throw, and its message must be
// inert.
#include <algorithm>
#include <copocert/verify.hpp>
#include <cstdlib>
#include <sstream>
#include <string_view>

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    static const char* const name = std::getenv("COPOCERT_FUZZ");
    copocert::verify::Options options{.statement = size % 2 == 0};
    std::string certificate(data, size);
    if (name != nullptr && std::string_view(name) == "claimed-matrix") {
        options.matrix = certificate;
        certificate =
            "copocert 1 matrix 2 orthant dense [1 -2 1] claim not-copositive because [1:1 2:1] end";
    }
    std::istringstream in(certificate);
    const copocert::verify::Report report = copocert::verify::check(in, options);
    if (std::ranges::any_of(report.message, [](unsigned char c) { return c < 32 || c == 127; }))
        std::abort();
    return 0;
}
