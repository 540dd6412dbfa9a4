/* daub's C interface. The manual's page library.md introduces it.
 *
 * Text is UTF-8. A struct that is filled with zeros holds the defaults. Memory that you pass in is only used during the
 * call. Different handles may be used on different threads at once, and calls on one handle take turns. Callbacks run
 * on the thread that made the call.
 */
#ifndef DAUB_DAUB_H
#define DAUB_DAUB_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define DAUB_API __attribute__((visibility("default")))

/* What became of a call. The errors have the numbers of the command line's exit codes. */
typedef enum daub_status {
    DAUB_OK = 0,
    DAUB_DIFFERENT = 1,    /* A comparison found a difference. */
    DAUB_ERROR_USAGE = 2,  /* An argument, a style or a param is wrong, or the call came out of order. */
    DAUB_ERROR_INPUT = 3,  /* A file, a pass or the tracker's weights are missing or damaged. */
    DAUB_ERROR_OUTPUT = 4, /* A file could not be written. */
    DAUB_ERROR_DEVICE = 5, /* The device is missing or has failed, or memory ran out. */
    DAUB_CANCELLED = 6,
    DAUB_ERROR_INTERNAL = 70
} daub_status;

/* Says why this thread's last call did not return DAUB_OK. The text lasts until the thread's next such call. */
DAUB_API const char* daub_last_error(void);

DAUB_API const char* daub_version(void);

/* The name of a built-in style, or NULL past the last. */
DAUB_API const char* daub_style_name(size_t index);

/* Receives what the user should know although the work goes on. */
typedef void (*daub_notify)(void* user, const char* message);

/* Images */

enum daub_layout {
    DAUB_RGB = 1, /* These and DAUB_XY are packed into one plane, in the order of their letters. */
    DAUB_RGBA,
    DAUB_BGR,
    DAUB_BGRA,
    DAUB_PLANAR_RGB,
    DAUB_PLANAR_RGBA,
    DAUB_YUV420, /* These have three planes: Y, Cb and Cr. A subsampled side is rounded up. */
    DAUB_YUV422,
    DAUB_YUV444,
    DAUB_NV12, /* A plane of Y, and one of Cb and Cr in turn. With DAUB_UINT16 it is P010 or P016. */
    DAUB_GRAY,
    DAUB_XY /* Only for the motion pass. */
};

enum daub_type { DAUB_UINT8, DAUB_UINT16, DAUB_FLOAT32 };
enum daub_transfer { DAUB_DISPLAY, DAUB_LINEAR }; /* Values as a screen shows them, or linear light. */
enum daub_matrix { DAUB_BT709, DAUB_BT601, DAUB_BT2020 };

/* Describes pixels in your memory, from the top left. Planes and strides must be multiples of a sample's size. */
typedef struct daub_image {
    int32_t width;
    int32_t height;
    int32_t layout; /* A daub_layout. */
    int32_t type;   /* A daub_type. Floats are 0 for black and 1 for white. */
    void* planes[4];
    ptrdiff_t strides[4];  /* The bytes from one row to the next. It may be negative; 0 means that there is no gap. */
    int32_t bits;          /* How many of DAUB_UINT16's low bits hold the value, such as 10; 0 means all. */
    int32_t transfer;      /* A daub_transfer. */
    int32_t matrix;        /* A daub_matrix, for YUV. */
    int32_t full_range;    /* Whether YUV uses all codes, and not only 16 to 235. */
    int32_t premultiplied; /* Whether the colour is multiplied by alpha. */
    int32_t jpeg_chroma; /* Whether halved chroma lies between its two columns, and not on the left one as in H.264. */
} daub_image;

/* Reads an image file as DAUB_GRAY, DAUB_RGB or DAUB_RGBA. Give the result to daub_free_image, and nothing else. */
DAUB_API daub_status daub_read_image(const char* path, daub_image* image);
DAUB_API void daub_free_image(daub_image* image);

/* Writes grey or RGB samples as they are, in place of any older file. Use .png for integers and .exr for floats. */
DAUB_API daub_status daub_write_image(const char* path, const daub_image* image);

/* Stylizers */

typedef struct daub_options {
    const char* device;  /* "auto" (the default), "cpu", "cuda" or "cuda:N". No choice changes the pixels. */
    const char* quality; /* "high" (the default), "mid" or "low". */
    int32_t threads;     /* 0 takes as many as the process may use. */
    uint32_t seed;       /* Picks other strokes, grain and rain. */
    int32_t ignore_cuts; /* Whether state lasts through what looks like a scene cut. */
    daub_notify notify;
    void* user; /* Is passed to `notify`. */
} daub_options;

/* Styles with their params, and the state that they carry from frame to frame. */
typedef struct daub_stylizer daub_stylizer;

/* Each style is a built-in name, or the path of a chain or a shader; they stack in order. `options` may be NULL. */
DAUB_API daub_status daub_open(const char* const* styles, size_t count, const daub_options* options,
                               daub_stylizer** stylizer);

/* The same from the text of a chain, whose paths start from the current folder, or of a shader in one file. */
DAUB_API daub_status daub_open_text(const char* text, const daub_options* options, daub_stylizer** stylizer);

/* Does nothing with NULL. Any later use of the handle is an error. */
DAUB_API daub_status daub_close(daub_stylizer* stylizer);

/* Its text lasts until the param is set or the stylizer is closed. */
typedef struct daub_param {
    const char* name;
    const char* help;
    const char* value;
    const char* default_value;
    double min; /* These are infinite where there is no limit. */
    double max;
} daub_param;

DAUB_API daub_status daub_param_count(daub_stylizer* stylizer, size_t* count);
DAUB_API daub_status daub_get_param(daub_stylizer* stylizer, size_t index, daub_param* param);

/* Sets a param for the frames that follow, and keeps the state. The value is written as in a chain, such as "2",
 * "1,.5,0", "sin($time)" or a path; NULL brings the default back. A value that is refused changes nothing. */
DAUB_API daub_status daub_set_param(daub_stylizer* stylizer, const char* name, const char* value);

/* The same for one to four numbers. */
DAUB_API daub_status daub_set_numbers(daub_stylizer* stylizer, const char* name, const double* numbers, size_t count);

/* One pass of a G-buffer, of the picture's size. The manual's page gbuffers.md says what each one holds. */
typedef struct daub_pass {
    const char* name; /* "depth", "normal", "position", "motion", "albedo", "id", "roughness" or "gloss". */
    daub_image image;
} daub_pass;

typedef struct daub_tracker daub_tracker;

/* Says where a character is. Give exactly one of `image`, `rule` and `tracker`. */
typedef struct daub_matte {
    const daub_image* image; /* White selects, or alpha if it has any. It may be smaller than the picture. */
    const char* rule;        /* "id:1,2", "depth:NEAR-FAR", "key:green", "alpha" or "motion". */
    daub_tracker* tracker;   /* The frame's number is its index in the tracker's clip. */
    const char* name;        /* A chain reads it as matte.NAME; may be NULL. */
} daub_matte;

enum daub_up { DAUB_UP_GUESS, DAUB_UP_Y, DAUB_UP_Z };

/* A pinhole that looks down its -Z, with +Y up. */
typedef struct daub_camera {
    double fov_x_degrees;
    double camera_to_world[16]; /* By rows. Leave it all zeros if only the lens is known. */
    int32_t up;                 /* A daub_up, for the world. */
} daub_camera;

typedef struct daub_frame {
    daub_image image;
    int64_t number; /* Grain and other noise follow the number. */
    double time;    /* In seconds. Whatever moves or fades follows the time. */
    const daub_pass* passes;
    size_t pass_count;
    const daub_matte* mattes;
    size_t matte_count;
    const daub_camera* camera;          /* May be NULL. */
    const daub_camera* previous_camera; /* If NULL, that of the last frame pushed. */
} daub_frame;

/* Stylizes one frame into `out`, which may have another size, layout and type, or be the frame's own image.
 * State starts afresh when the time goes back or a size changes. */
DAUB_API daub_status daub_push(daub_stylizer* stylizer, const daub_frame* frame, const daub_image* out);

/* Forgets the state, as is right after a seek. */
DAUB_API daub_status daub_reset(daub_stylizer* stylizer);

/* Gives the state after the last frame. The bytes last until the next call of this, or until the stylizer is closed. */
DAUB_API daub_status daub_save_state(daub_stylizer* stylizer, const void** bytes, size_t* size);

/* Goes on from a saved state, or from the content of a job's checkpoint, with the same styles, seed, quality and size.
 * `frame` gets the number of the frame that it was saved after, and may be NULL. */
DAUB_API daub_status daub_load_state(daub_stylizer* stylizer, const void* bytes, size_t size, int64_t* frame);

/* Tracking */

/* Frames that the tracker fetches as it needs them, since it looks up to 32 frames ahead and back. */
typedef struct daub_clip {
    int64_t frame_count;
    double frame_rate;
    /* Describes a frame, whose pixels must last until the next call. It returns 0, or anything else to cancel. */
    int (*read)(void* user, int64_t index, daub_image* image);
    void* user;
} daub_clip;

/* Follows one thing. `prompts` is such as "box:X,Y,W,H@FRAME", "point:X,Y" or several joined with "+".
 * The clip's `user` must last until the tracker is closed. */
DAUB_API daub_status daub_tracker_open(const daub_clip* clip, const char* prompts, const daub_options* options,
                                       daub_tracker** tracker);
DAUB_API daub_status daub_tracker_close(daub_tracker* tracker);

/* Draws the thing in one frame, white on black. Frames may be asked for in any order, with the same result. */
DAUB_API daub_status daub_tracker_matte(daub_tracker* tracker, int64_t index, const daub_image* out);

/* Jobs */

/* An option of `daub run` by its name without dashes, such as {"seed", "3"} or {"overwrite", NULL}. */
typedef struct daub_setting {
    const char* name;
    const char* value;
} daub_setting;

typedef struct daub_progress {
    int64_t frames_done;     /* These are of the input that is under way. */
    int64_t frames_expected; /* It is -1 if it is not known, and for a video it is a guess. */
    double share;            /* Of the whole job, from 0 to 1. */
} daub_progress;

typedef struct daub_job {
    const char* input;
    const char* output;
    const char* const* styles;
    size_t style_count;
    const daub_setting* settings; /* They count in order, after the styles. */
    size_t setting_count;
    /* Is called ten times a second or more often. It returns 0, or anything else to cancel. */
    int (*progress)(void* user, const daub_progress* progress);
    daub_notify notify;
    void* user;
} daub_job;

/* Stylizes a file, a sequence or a folder. A job that fails or is cancelled leaves no unfinished file. */
DAUB_API daub_status daub_run(const daub_job* job);

/* Comparing */

/* Each limit that is not 0 must hold. If all are 0, the pictures must be equal. To allow no difference in one
 * measure while another has a limit too, give it DBL_MIN. */
typedef struct daub_limits {
    double max_diff;     /* Of a sample, where white is 1. */
    double max_relative; /* Of a sample, as a share of the first picture's value. */
    double max_share;    /* Of the pixels, which may differ by more than those two. */
    double min_psnr;
    double min_ssim;
    double max_flip;
} daub_limits;

/* The worst of each measure over all frames. They are NaN if the pictures cannot be measured against each other. */
typedef struct daub_difference {
    double max_diff;
    double share;
    double psnr; /* Is infinite for equal pictures. */
    double ssim;
    double flip;
} daub_difference;

/* These return DAUB_OK or DAUB_DIFFERENT, and then daub_last_error says how. `limits` and `difference` may be NULL. */
DAUB_API daub_status daub_compare(const daub_image* reference, const daub_image* other, const daub_limits* limits,
                                  daub_difference* difference);

/* The same for images, sequences, videos, hash lists or folders. */
DAUB_API daub_status daub_compare_files(const char* reference, const char* other, const daub_limits* limits,
                                        daub_difference* difference);

#ifdef __cplusplus
}
#endif

#endif
