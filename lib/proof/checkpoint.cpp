#include "proof/checkpoint.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "runtime/files.hpp"
#include "runtime/fingerprint.hpp"

namespace copocert {
namespace {

// The interval between saves trades the work that a kill loses against the time and the disk that
// saving takes. It grows with the run's age, and with what a save costs.
constexpr double shortest_interval = 0.02;
constexpr double longest_cheap_interval = 60;
constexpr double share_of_age = 0.05;
constexpr double searching_per_saving = 20;

}  // namespace

Checkpoint::Checkpoint(const Run& run, Proof& proof, const std::function<std::string()>& question)
    : run_(run), proof_(proof), path_(run.checkpoint_path()), due_at_(shortest_interval) {
    if (!is_kept()) return;
    const std::string asked = Fingerprint().add(question()).text();
    content_.question = asked;
    std::error_code error;
    const bool exists = std::filesystem::exists(path_, error);
    if (exists && !std::filesystem::is_regular_file(path_, error))
        throw InputError(path_ + ": a checkpoint must be a regular file");
    check_writable(path_);
    // An empty file is what a script gets from mktemp.
    const std::string bytes = exists ? read_whole_file(path_) : "";
    if (bytes.empty()) return;
    try {
        content_ = writer_.read(bytes, proof.records());
    } catch (const InputError& fault) {
        throw InputError(path_ + ": " + fault.what());
    }
    if (content_.question != asked)
        throw InputError(path_ + ": this checkpoint belongs to another problem or other options");
    resumed_ = std::move(content_.state);
}

void Checkpoint::save(SearchState state) {
    if (!is_kept()) return;
    const double start = run_.seconds_used();
    content_.state = std::move(state);
    writer_.save(path_, content_, proof_.records());
    content_.state = {};
    plan_next_save(start);
}

bool Checkpoint::save_changes(SearchState changes) {
    if (!is_kept()) return true;
    const double start = run_.seconds_used();
    content_.state = std::move(changes);
    const bool is_saved = writer_.add(path_, content_, proof_.records());
    content_.state = {};
    if (is_saved) plan_next_save(start);
    return is_saved;
}

void Checkpoint::plan_next_save(double start) {
    const double now = run_.seconds_used();
    // One slow save, such as a whole one, says little about the next.
    const double cost = std::min(now - start, last_cost_);
    last_cost_ = now - start;
    // A run that is still young may be one of many short ones. Young's rule (1974), with the age as
    // the expected time to a kill, then saves more often.
    const double affordable =
        std::min(searching_per_saving * cost, std::max(2 * cost, std::sqrt(2 * cost * now)));
    due_at_ =
        now + std::max(std::clamp(share_of_age * now, shortest_interval, longest_cheap_interval),
                       affordable);
}

}  // namespace copocert
