daub_add_layer(core)
