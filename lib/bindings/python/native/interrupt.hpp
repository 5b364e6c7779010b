#pragma once

namespace copocert::python {

/// Notices Ctrl-C while the interpreter is not running. Python's own handler still gets the signal,
/// and raises KeyboardInterrupt after the call. As in Python, only the main thread is interrupted.
class InterruptWatch {
public:
    InterruptWatch();
    InterruptWatch(const InterruptWatch&) = delete;
    InterruptWatch& operator=(const InterruptWatch&) = delete;
    ~InterruptWatch();

    /// May be asked from any thread.
    bool fired() const;

private:
    bool main_thread_;
    bool installed_ = false;
};

}  // namespace copocert::python
