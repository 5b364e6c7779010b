#pragma once
#include <copocert/problem.hpp>
#include <copocert/result.hpp>
#include <optional>
#include <string>
#include <string_view>

/// Readers take a path, or "-" for standard input. They throw InputError with file, line and cause.
namespace copocert {

struct ReadOptions {
    std::string format{};    ///< Empty detects it.
    std::string variable{};  ///< Which matrix of a .mat file, or which graph of a graph6 file.
    bool symmetrize = false;
    int raise_limits = 1;
};

/// Reads a square symmetric matrix, exactly. Entries such as sqrt(2) become intervals.
IntervalMatrix read_matrix(const std::string& path, const ReadOptions& options = {});
Graph read_graph(const std::string& path, const ReadOptions& options = {});
/// Takes "orthant", "simplex", "box" or the path of a cone file.
Cone read_cone(const std::string& name_or_path, int dimension, const ReadOptions& options = {});
/// The kind is a name that --problem takes. A Tripartition's sizes are left at 0.
Problem read_problem(const std::string& path, std::string_view kind,
                     const ReadOptions& options = {});
Sdp read_sdp(const std::string& path, const ReadOptions& options = {});
/// Reads a solution in CSDP's format.
SdpGuess read_sdp_solution(const std::string& path, const Sdp& problem,
                           const ReadOptions& options = {});

/// Writes atomically. An empty format follows the file's extension.
/// Throws InputError if the format cannot hold the entries exactly.
void write_matrix(const std::string& path, const RationalMatrix& matrix,
                  std::string_view format = {});

}  // namespace copocert
