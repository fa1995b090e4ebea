#include "protocol/services/cache.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "codec/text/file.h"

/* Empty if the user has no home. */
static struct text path_of(const struct state *state)
{
    const char *cache_home = getenv("XDG_CACHE_HOME");
    const char *home = getenv("HOME");
    struct text path = {0};
    if (cache_home && cache_home[0] == '/')
        text_print(&path, "%s", cache_home);
    else if (home && home[0] == '/')
        text_print(&path, "%s/.cache", home);
    else
        return path;
    text_print(&path, "/plcterm/%016" PRIx64 "-%08" PRIx32 ".image", state->image_hash,
               state->image_crc);
    return path;
}

bool cache_read(const struct state *state, struct text *image)
{
    struct text path = path_of(state);
    struct error ignored;
    struct plc_image view;
    /* The CRC leaves out the start of the header, so the image has to open as well. */
    const bool found =
        file_read(text_string(&path), image, &ignored) && image_matches(image, state) &&
        plc_image_open(&view, text_bytes(image), (uint32_t)image->size, PLC_MEMORY_MAX) == PLC_OK &&
        view.source.left > 0;
    if (!found)
        text_free(image);
    text_free(&path);
    return found;
}

void cache_write(const struct state *state, const struct text *image)
{
    struct text path = path_of(state);
    if (path.size == 0)
        return;
    for (char *slash = strchr(path.data + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path.data, 0700);
        *slash = '/';
    }
    struct error ignored;
    file_write(path.data, image, &ignored);
    text_free(&path);
}
