daub_add_layer(hud)
# Its loops over bytes are written for the vectoriser, which -O2 holds back.
target_compile_options(daub_hud PRIVATE $<$<CONFIG:Release>:-O3>)
