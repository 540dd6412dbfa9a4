daub_add_layer(job edit farm options)
# Tables of small functions that run once: optimising them would only slow the build.
set_source_files_properties(options/editing_options.cpp options/input_options.cpp options/run_options.cpp options/state_options.cpp
    PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)
