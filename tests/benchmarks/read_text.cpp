// Reads 2000x2000 text matrices exactly, beside numpy.loadtxt, which reads them as doubles.
// The interpreter is $PYTHON, or else python3.
#include <fmt/core.h>
#include <unistd.h>

#include <copocert/io.hpp>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <filesystem>

#include "runtime/files.hpp"
#include "runtime/random.hpp"

namespace {

using namespace copocert;

constexpr int order = 2000;

struct Style {
    const char* name;
    char separator;
    std::string (*entry)(double);
};

std::string matrix_text(const Style& style) {
    Random random(1);
    Guess M(order, order);
    for (int i = 0; i < order; ++i)
        for (int j = 0; j <= i; ++j) M(i, j) = M(j, i) = random.normal();
    std::string text;
    for (int i = 0; i < order; ++i)
        for (int j = 0; j < order; ++j)
            text.append(style.entry(M(i, j))) += j + 1 < order ? style.separator : '\n';
    return text;
}

double our_seconds(const std::string& path) {
    const std::clock_t start = std::clock();
    const IntervalMatrix M = read_matrix(path);
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

// Without the time that Python takes to start. 0 if NumPy is not there.
double numpy_seconds(const std::string& path, char separator) {
    const std::string command = fmt::format(
        "${{PYTHON:-python3}} -c 'import numpy, os, time; t = time.thread_time(); "
        "numpy.loadtxt(os.environ[\"MATRIX_FILE\"], delimiter={}); print(time.thread_time() - t)'",
        separator == ',' ? "\",\"" : "None");
    setenv("MATRIX_FILE", path.c_str(), 1);
    FILE* output = popen(command.c_str(), "r");
    double seconds = 0;
    if (output == nullptr) return 0;
    if (std::fscanf(output, "%lf", &seconds) != 1) seconds = 0;
    pclose(output);
    return seconds;
}

}  // namespace

int main() {  // NOLINT(bugprone-exception-escape)
    const Style styles[] = {
        {"integers", ' ', [](double x) { return std::to_string(static_cast<int>(30 * x)); }},
        {"6 decimals", ' ', [](double x) { return fmt::format("{:.6f}", x); }},
        {"shortest decimals, CSV", ',', [](double x) { return fmt::format("{}", x); }},
        {"`savetxt`'s `%.18e`", ' ', [](double x) { return fmt::format("{:.18e}", x); }}};
    const std::string path =
        std::filesystem::temp_directory_path() / fmt::format("copocert-read-{}.txt", getpid());
    fmt::print(
        "| Entries | MB | `read_matrix`, s | `numpy.loadtxt`, s | Ratio "
        "|\n|---|---|---|---|---|\n");
    for (const Style& style : styles) {
        write_file_atomically(path, matrix_text(style));
        const double ours = our_seconds(path);
        const double theirs = numpy_seconds(path, style.separator);
        fmt::print("| {} | {} | {:.2f} | {:.2f} | {:.2f} |\n", style.name,
                   std::filesystem::file_size(path) / 1000000, ours, theirs, ours / theirs);
    }
    std::filesystem::remove(path);
}
