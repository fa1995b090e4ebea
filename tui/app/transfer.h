/* The dialogs that lead to an upload or a download. Both are bindings' actions. */
#ifndef TUI_APP_TRANSFER_H
#define TUI_APP_TRANSFER_H

#include "tui/view/view.h"

void ask_for_upload(struct view *view, uint32_t key);
void ask_for_download(struct view *view, uint32_t key);

#endif
