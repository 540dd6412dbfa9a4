if(NOT TARGET daub_chain OR NOT TARGET daub_media)
    return()
endif()
daub_add_layer(job)
