/* Room in which each thread can keep the last result of a set-up, for a loop that draws one value
   a call. Each module that includes this has its own, and it starts as zeros. */
#if defined(_MSC_VER)
static __declspec(thread) double memo_of_thread[16];
#else
static _Thread_local double memo_of_thread[16];
#endif

static inline void *thread_memo(void) { return memo_of_thread; }
