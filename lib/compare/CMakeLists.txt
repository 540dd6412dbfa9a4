daub_add_layer(compare)
