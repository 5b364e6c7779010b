#include "interrupt.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>

namespace copocert::python {
namespace {

std::atomic<bool> signalled{false};
struct sigaction interpreters_action;

void note_and_forward(int signal) {
    signalled = true;
    interpreters_action.sa_handler(signal);
}

}  // namespace

InterruptWatch::InterruptWatch() : main_thread_(gettid() == getpid()) {
    struct sigaction action {};
    if (!main_thread_ || sigaction(SIGINT, nullptr, &action) != 0) return;
    // Ours is there already if a progress callback makes a call of its own.
    if ((action.sa_flags & SA_SIGINFO) != 0 || action.sa_handler == SIG_DFL ||
        action.sa_handler == SIG_IGN || action.sa_handler == note_and_forward)
        return;
    interpreters_action = action;
    action.sa_handler = note_and_forward;
    installed_ = sigaction(SIGINT, &action, nullptr) == 0;
}

InterruptWatch::~InterruptWatch() {
    if (!installed_) return;
    sigaction(SIGINT, &interpreters_action, nullptr);
    signalled = false;
}

bool InterruptWatch::fired() const { return main_thread_ && signalled; }

}  // namespace copocert::python
