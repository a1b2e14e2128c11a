/* Save and restore the floating-point exception flags. On x86-64 only the SSE register is used,
   because <fenv.h> would also read the state of the x87 unit, which is slow. */
#if defined(__x86_64__) || defined(_M_X64)
#include <xmmintrin.h>
static inline unsigned save_flags(void) { return _mm_getcsr(); }
static inline void restore_flags(unsigned saved) { if (_mm_getcsr() != saved) _mm_setcsr(saved); }
#else
#include <fenv.h>
static inline unsigned save_flags(void) { return (unsigned)fetestexcept(FE_ALL_EXCEPT); }
static inline void restore_flags(unsigned saved) { feclearexcept(FE_ALL_EXCEPT & ~(int)saved); }
#endif
