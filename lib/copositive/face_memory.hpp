#pragma once
#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "graph/bit_graph.hpp"
#include "proof/checkpoint.hpp"
#include "runtime/run.hpp"

namespace copocert::copositivity {

/// The faces that the searches have proved, kept in a checkpoint. A call that is resumed makes the
/// same reductions and the same moves again, and skips each face and relaxation that it finds here.
/// Thread-safe.
///
/// A face leans on the proofs of earlier ones, so the whole memory is one node of the checkpoint,
/// which cannot be shared among machines.
class FaceMemory {
public:
    /// Takes up what the checkpoint held, if there is one. `around` gives the rest of the state to
    /// save, such as a best point; the memory is the only child of its root.
    explicit FaceMemory(Checkpoint* checkpoint, std::function<SearchState()> around = {});

    bool is_kept() const { return checkpoint_ != nullptr && checkpoint_->is_kept(); }

    struct Entry {
        std::optional<RecordId> fact{};
        std::optional<bool> relaxed{};  ///< For a face that was begun: was a relaxation solved?
        std::string relaxation{};       ///< And what that left, as bytes. Version 1 has none.
    };
    /// A face is given by its loose rows.
    Entry recall(const Form& M, const std::vector<int>& face);
    /// Whether to relax depends on the work done elsewhere, so a resumed search must be told.
    /// `relaxation` is empty if none was solved.
    void note_move(const Form& M, const std::vector<int>& face, std::string relaxation);
    /// Forgets the subfaces, and saves if that is due.
    void note_proof(const Fact& fact, const std::vector<int>& face);
    void save(bool finished);

private:
    struct Known {
        RecordId form;
        std::vector<bits::Word> face;
        Entry entry;
    };
    void write(bool finished);

    Checkpoint* checkpoint_;
    std::function<SearchState()> around_;
    std::mutex mutex_;
    std::vector<Known> known_;  // About the paths being searched, and their finished branches.
    std::int64_t searched_ = 0;
};

/// A run with the memory that its searches keep, if any.
class ResumableRun : public Run {
public:
    ResumableRun(const Run& run) : Run(run) {}
    ResumableRun(const Run& run, FaceMemory& memory)
        : Run(run), memory_(memory.is_kept() ? &memory : nullptr) {}

    FaceMemory* memory() const { return memory_; }

private:
    FaceMemory* memory_ = nullptr;
};

}  // namespace copocert::copositivity
