#include "target_runtime/ports/linux/clock_file.h"

#include <fcntl.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "target_runtime/base/bytes.h"

#define MAGIC 0x54434C50U /* "PLCT" */
#define VERSION 1U
#define FILE_SIZE 16U
#define YEAR_2000_MS INT64_C(946684800000)

static int64_t utc_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000 - YEAR_2000_MS;
}

void plc_clock_file_open(struct plc_clock_file *clock, const char *directory)
{
    *clock = (struct plc_clock_file){.directory = directory};
    const int folder = open(directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    const int fd = folder < 0 ? -1 : openat(folder, "clock", O_RDONLY | O_CLOEXEC);
    uint8_t bytes[FILE_SIZE];
    if (fd >= 0 && read(fd, bytes, sizeof bytes) == sizeof bytes && plc_le32(bytes) == MAGIC) {
        clock->ahead_ms = (int64_t)(plc_le32(bytes + 8) | (uint64_t)plc_le32(bytes + 12) << 32);
        clock->was_set = clock->ahead_ms > -(INT64_C(1) << 48) && clock->ahead_ms < INT64_C(1)
                                                                                        << 48;
    }
    if (fd >= 0)
        close(fd);
    if (folder >= 0)
        close(folder);
}

bool plc_clock_file_read(const struct plc_clock_file *clock, uint32_t *seconds)
{
    int64_t ms = utc_ms();
    struct tm local;
    const time_t now = (time_t)((ms + YEAR_2000_MS) / 1000);
    if (clock->was_set)
        ms += clock->ahead_ms;
    else if (localtime_r(&now, &local))
        ms += INT64_C(1000) * local.tm_gmtoff;
    *seconds = (uint32_t)(ms / 1000);
    return ms >= 0 && ms / 1000 <= UINT32_MAX;
}

static bool replace_file(int folder, const uint8_t bytes[FILE_SIZE])
{
    const int fd = openat(folder, "clock.new", O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (fd < 0)
        return false;
    const bool is_written = write(fd, bytes, FILE_SIZE) == FILE_SIZE && fsync(fd) == 0;
    close(fd);
    return is_written && renameat(folder, "clock.new", folder, "clock") == 0 && fsync(folder) == 0;
}

bool plc_clock_file_write(struct plc_clock_file *clock, uint32_t seconds)
{
    const int64_t ahead_ms = INT64_C(1000) * seconds - utc_ms();
    uint8_t bytes[FILE_SIZE];
    struct plc_writer writer = plc_writer_of(bytes, sizeof bytes);
    plc_write32(&writer, MAGIC);
    plc_write32(&writer, VERSION);
    plc_write32(&writer, (uint32_t)ahead_ms);
    plc_write32(&writer, (uint32_t)((uint64_t)ahead_ms >> 32));

    const int folder = open(clock->directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    const bool is_saved = folder >= 0 && replace_file(folder, bytes);
    if (folder >= 0)
        close(folder);
    if (is_saved)
        *clock = (struct plc_clock_file){clock->directory, ahead_ms, true};
    return is_saved;
}
