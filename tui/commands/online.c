/* The part of 'upload' that --online adds. */
#include "codec/online/plan.h"
#include "protocol/device/capabilities.h"
#include "tui/commands/handlers.h"

#define OR_STOP "or upload with --stop"

static bool can_change_online(struct call *call, const struct program *program,
                              const struct identity *identity)
{
    if (!(identity->features & PLC_FEATURE_ONLINE_CHANGE))
        return FAIL(call->error, ERROR_REFUSED,
                    "the device's runtime %s cannot change a program online; update its "
                    "firmware, " OR_STOP,
                    identity->version.text);
    if (!call_require(call, NEEDS_NAMES))
        return false;
    return call->program->dialect == program->dialect ||
           FAIL(call->error, ERROR_REFUSED,
                "the device's program is in %s and the file in %s, so no state can be carried "
                "over; keep the dialect, " OR_STOP,
                call->program->dialect->name, program->dialect->name);
}

static bool report_plan(const struct call *call, const struct online_change *change)
{
    struct forces forces;
    size_t released = 0;
    if (!device_read_forces(call->device, &forces, call->error))
        return false;
    for (size_t i = 0; i < forces.count; i++)
        released += moves_take(&change->moves, forces.items[i].terminal.address) ? 0 : 1;
    if (change->restarted.size > 0)
        warn(call, "these blocks start afresh, since their type or a fixed setting changes: %s",
             change->restarted.data);
    if (change->released.size > 0)
        warn(call, "nothing drives these any more, so they go to 0: %s", change->released.data);
    if (change->dropped.size > 0)
        warn(call, "the new program has no memory for these, so their values are lost: %s",
             change->dropped.data);
    if (released > 0)
        warn(call, "the upload releases %s", count_of(released, "force").text);
    if (forces.count > released)
        warn(call, "warning: the new program runs with %s; 'unforce all' ends that",
             count_of(forces.count - released, "force").text);
    put_integer(call->json, "blocks_carried", (int64_t)change->kept_count);
    return true;
}

bool upload_online(struct call *call, const struct program *program, const struct image *image,
                   const struct identity *identity)
{
    if (!can_change_online(call, program, identity))
        return false;
    struct online_change change =
        plan_online_change(call->device->program, program, &image->view, room_of(identity));
    const bool done =
        (image->view.size + change.plan.size <= identity->slot_size ||
         FAIL(call->error, ERROR_REFUSED,
              "an online change needs %zu bytes beside the program, and the device has %u to "
              "spare; make the program smaller, " OR_STOP,
              change.plan.size, identity->slot_size - image->view.size)) &&
        report_plan(call, &change) &&
        device_change_online(call->device, image, &change.plan, call->error);
    if (done && program->ladder && program->block_count == 0)
        confirm(call, "changed online; the ladder's devices kept their state");
    else if (done)
        confirm(call, "changed online; %s of %zu kept their state",
                count_of(change.kept_count, "block").text, program->block_count);
    online_change_free(&change);
    return done;
}
