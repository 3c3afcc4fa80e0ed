// Compile a stretch of one file for more than the baseline instruction set.
#pragma once

#define KEDLAYA_PRAGMA(text) _Pragma(#text)
#if defined(__clang__)
#define BEGIN_TARGET(features) \
    KEDLAYA_PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define END_TARGET KEDLAYA_PRAGMA(clang attribute pop)
#else
#define BEGIN_TARGET(features) KEDLAYA_PRAGMA(GCC push_options) KEDLAYA_PRAGMA(GCC target(features))
#define END_TARGET KEDLAYA_PRAGMA(GCC pop_options)
#endif
