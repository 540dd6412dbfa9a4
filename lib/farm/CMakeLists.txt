daub_add_layer(farm)
