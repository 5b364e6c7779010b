#pragma once
#include <atomic>
#include <functional>
#include <optional>
#include <string>

#include "proof/checkpoint_writer.hpp"
#include "proof/proof.hpp"
#include "runtime/run.hpp"

namespace copocert {

/// The file in which a branching search saves itself, and from which the same call goes on.
///
/// A search starts from resumed() if there is one, and then skips whatever it did before its first
/// node. It saves whenever is_due(), and when it stops or ends. Nothing in the file is trusted: the
/// search checks a saved point exactly, and saved proof records face the verifier like any others.
/// A form that the search makes again gets the id of its saved twin, so saved facts about it serve.
///
/// A search can be shared among machines as pieces. A piece holds some open nodes and their
/// ancestors. A search on a piece works only below those nodes, takes a missing child for one that
/// never finishes, saves, and ends without a proof. The joined file may then have branched nodes
/// whose children are all finished, and open nodes that a better point has made easy.
class Checkpoint {
public:
    /// Does nothing unless the run asks for a checkpoint. `question` gives the subject's text and
    /// each setting that changes the meaning of the saved state, such as the search's name. Throws
    /// InputError if the file is damaged, about another question, or cannot be written.
    Checkpoint(const Run& run, Proof& proof, const std::function<std::string()>& question);

    bool is_kept() const { return !path_.empty(); }
    /// What the file held. The search may move it away.
    std::optional<SearchState>& resumed() { return resumed_; }
    bool is_piece() const { return !content_.assigned.empty(); }
    /// Whether a piece should end. Unlike a time limit this lets a node finish, since one that is
    /// cut short again and again takes many times as long.
    bool is_slice_over() const {
        return is_piece() && run_.seconds_used() >= content_.slice_seconds;
    }

    /// Cheap and thread-safe. The intervals keep saving to a small share of the time.
    bool is_due() const { return is_kept() && !is_piece() && run_.seconds_used() >= due_at_; }
    /// A kill leaves this state in the file, or the one before. One thread at a time.
    void save(SearchState state);
    /// For a search whose state is too large to list often. `changes` may lack any node that is as
    /// it was last saved or resumed. If this returns false, the search must call save().
    bool save_changes(SearchState changes);

private:
    void plan_next_save(double start);

    Run run_;
    Proof& proof_;
    std::string path_;
    CheckpointContent content_;
    std::optional<SearchState> resumed_;
    CheckpointWriter writer_;
    double last_cost_ = 0;
    std::atomic<double> due_at_;
};

}  // namespace copocert
