//! How many threads a call may use.

use std::marker::PhantomData;
use std::num::NonZeroUsize;
use std::sync::OnceLock;

use rayon::ThreadPoolBuilder;
use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};

use crate::{Error, Result};

/// The most threads that a call may use. No result depends on it. The default is [`all`](Self::all).
///
/// Threads live for one call and no global pool is touched, so a forked process can keep working.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Threads(Option<NonZeroUsize>);

/// More than this only costs memory and start-up time.
const MOST_THREADS: usize = 1024;

impl Threads {
    /// The calling thread alone.
    pub const ONE: Self = Self(Some(NonZeroUsize::MIN));

    /// One for each core that the process may use.
    pub fn all() -> Self {
        Self(None)
    }

    /// At most `count` threads, and never more than 1,024. Fails on zero.
    pub fn new(count: usize) -> Result<Self> {
        match NonZeroUsize::new(count.min(MOST_THREADS)) {
            None => Err(Error::Option {
                name: "threads",
                reason: "must be at least 1".into(),
            }),
            count => Ok(Self(count)),
        }
    }

    /// The number of threads, at least 1.
    pub fn count(self) -> usize {
        // Asking the system reads several files, which would swamp a small comparison.
        static CORES: OnceLock<usize> = OnceLock::new();
        let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        self.0
            .map_or_else(|| *CORES.get_or_init(cores), NonZeroUsize::get)
    }

    /// Runs `task` on every item and returns the results in order. With one thread or one item it
    /// starts no thread.
    pub fn map<T: Send, R: Send>(self, items: Vec<T>, task: impl Fn(T) -> R + Sync) -> Vec<R> {
        let needed = if items.len() > 1 {
            self.count().min(items.len())
        } else {
            1
        };
        Self(NonZeroUsize::new(needed)).with_pool(|pool| pool.map(items, &task))
    }

    /// Starts the threads once, in about 0.1 ms, for a job of many parallel steps. With one
    /// thread, or if none can be started, the job runs on the caller's.
    pub fn with_pool<R: Send>(self, job: impl FnOnce(&Pool) -> R + Send) -> R {
        let count = self.count();
        match (count > 1).then(|| ThreadPoolBuilder::new().num_threads(count).build()) {
            Some(Ok(pool)) => pool.install(|| job(&Pool::new(true))),
            _ => job(&Pool::new(false)),
        }
    }
}

/// The running threads of [`Threads::with_pool`].
#[derive(Debug)]
pub struct Pool {
    parallel: bool,
    /// On a foreign thread `map` would fall back on the global pool, so this stays where it is.
    on_its_thread: PhantomData<*const ()>,
}

impl Pool {
    fn new(parallel: bool) -> Self {
        Self {
            parallel,
            on_its_thread: PhantomData,
        }
    }

    /// Runs `task` on every item and returns the results in order.
    pub fn map<T: Send, R: Send>(&self, items: Vec<T>, task: impl Fn(T) -> R + Sync) -> Vec<R> {
        if self.parallel && items.len() > 1 {
            items.into_par_iter().with_max_len(1).map(&task).collect()
        } else {
            items.into_iter().map(task).collect()
        }
    }
}

impl Default for Threads {
    fn default() -> Self {
        Self::all()
    }
}
