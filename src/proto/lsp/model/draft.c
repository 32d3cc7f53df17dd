#include "proto/lsp/model/draft.h"

#include <string.h>
#include <sys/stat.h>

rc_pool *rc_own_pool(void) {
    rc_pool *pool = rc_pool_root();
    if (!pool)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    return pool;
}

rc_draft *rc_draft_new(void) {
    rc_draft draft = {.pool = rc_own_pool(), .holders = 1, .status_due = true, .notes_due = true};
    return rc_duplicate(draft.pool, &draft, 1, sizeof draft);
}

rc_draft *rc_draft_hold(rc_draft *draft) {
    draft->holders++;
    return draft;
}

void rc_draft_drop(rc_draft *draft) {
    if (draft && --draft->holders == 0)
        rc_pool_free(draft->pool);
}

static void free_pool(void *block) { rc_pool_free(*(rc_pool **)block); }

void rc_draft_adopt(rc_draft *draft, rc_pool *pool) {
    *(rc_pool **)rc_allocate_owner(draft->pool, sizeof pool, free_pool) = pool;
}

static rc_question *new_question(rc_draft *draft, rc_question question) {
    return rc_duplicate(draft->pool, &question, 1, sizeof question);
}

rc_question *rc_draft_figure(rc_draft *draft, size_t part) {
    if (!draft->figures)
        draft->figures = rc_new(draft->pool, rc_question *, draft->layout->parts.size);
    if (!draft->figures[part])
        draft->figures[part] = new_question(draft, (rc_question){.topic = RC_ASK_FIGURE, .subject = part});
    return draft->figures[part];
}

rc_question *rc_draft_shares(rc_draft *draft, int32_t first, uint32_t width) {
    for (size_t i = 0; i < draft->shares.size; i++)
        if (draft->shares.items[i]->subject == (size_t)first && draft->shares.items[i]->width == width)
            return draft->shares.items[i];
    rc_question question = {.topic = RC_ASK_SHARES, .subject = (size_t)first, .width = width};
    rc_push(draft->pool, draft->shares, new_question(draft, question));
    return rc_last(draft->shares);
}

void rc_draft_want(rc_draft *draft, rc_question *question, rc_wish wish) {
    if (!question->listed)
        rc_push(draft->pool, draft->wanted, question);
    question->listed = true;
    question->wish = (rc_wish){wish.asker, RC_MAX(wish.rank, question->wish.rank), wish.until};
}

rc_question *rc_draft_most_wanted(rc_draft *draft, uint64_t now) {
    rc_question *best = NULL;
    size_t kept = 0;
    for (size_t i = 0; i < draft->wanted.size; i++) {
        rc_question *question = draft->wanted.items[i];
        question->listed = !question->answered && question->wish.until > now;
        if (!question->listed)
            continue;
        draft->wanted.items[kept++] = question;
        if (!best || question->wish.rank > best->wish.rank)
            best = question;
    }
    draft->wanted.size = kept;
    return best;
}

rc_stamp rc_stamp_of(const char *path) {
    struct stat file;
    if (stat(path, &file) != 0)
        return (rc_stamp){.path = path};
    return (rc_stamp){path, {(int64_t)file.st_ino, file.st_size, file.st_ctim.tv_sec, file.st_ctim.tv_nsec}};
}

bool rc_draft_files_changed(const rc_draft *draft) {
    for (size_t i = 0; i < draft->files.size; i++) {
        rc_stamp now = rc_stamp_of(draft->files.items[i].path);
        if (memcmp(now.marks, draft->files.items[i].marks, sizeof now.marks) != 0)
            return true;
    }
    return false;
}

bool rc_draft_may_import(const rc_draft *draft, const char *path) {
    if (!draft->layout || draft->content.bytes.size > RC_MOST_LAYOUT_BYTES)
        return strcasestr(draft->content.bytes.items, "imports") != NULL;
    for (size_t i = 0; i < draft->files.size; i++)
        if (strcmp(draft->files.items[i].path, path) == 0)
            return true;
    return false;
}
