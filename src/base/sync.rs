//! What threads share.

use std::cell::RefCell;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Also after a panic in another image, which must stop no other.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Held by the thread that makes a large image.
static LARGE_IMAGE: Mutex<()> = Mutex::new(());

enum Task {
    /// The thread is in no batch, as when the library is used.
    None,
    Small,
    Large {
        _turn: MutexGuard<'static, ()>,
    },
}

thread_local!(static TASK: RefCell<Task> = const { RefCell::new(Task::None) });

/// Runs one task of a batch. The limits are for one image, so tasks that turn out to be large take
/// turns, and the memory of a batch does not grow with `--jobs`.
pub fn as_task_of_a_batch<T>(task: impl FnOnce() -> T) -> T {
    struct Ending;
    impl Drop for Ending {
        fn drop(&mut self) {
            TASK.set(Task::None);
        }
    }
    TASK.set(Task::Small);
    let _ending = Ending;
    task()
}

/// Called before much memory is taken. It waits until no other task of the batch is large.
///
/// It must not be called in work that threads share, or with a lock that a large task may need:
/// that task would then wait for this one.
pub fn become_large() {
    TASK.with_borrow_mut(|task| {
        if matches!(task, Task::Small) {
            *task = Task::Large { _turn: lock(&LARGE_IMAGE) };
        }
    });
}
