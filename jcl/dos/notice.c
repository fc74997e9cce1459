#include "jcl/dos/notice.h"

/* Cards that were looked at and put back are inserted as a book's are, but keep their places. */
static bool is_from_deck(const Deck *deck, const Card *card)
{
    return deck->cards.depth <= 1 || (card->place.file && text_equal(card->place.file, deck->name));
}

void notice_job(const Power *power, const Card *card)
{
    const PowerEntry *entry = &power->entry;
    JobFinder *finder = power->partition->batch->finder;

    /* A JOB statement from a book belongs to the job that called for it. */
    if (!finder || !is_from_deck(power->partition->deck, card))
        return;
    finder->found(finder, &(JobNotice){.name = entry->name[0] ? entry->name : power->partition->job.name,
                                       .user = entry->user[0] ? entry->user : power->partition->batch->user,
                                       .first_line = card->place.line,
                                       .class = entry->class,
                                       .priority = entry->priority,
                                       .held = character_among(entry->disposition, "HL"),
                                       .kept = character_among(entry->disposition, "KL"),
                                       .follows = !entry->name[0]});
}

void notice_name(Power *power)
{
    JobFinder *finder = power->partition->batch->finder;

    if (finder && power->entry.unnamed)
        finder->named(finder, power->partition->job.name);
    power->entry.unnamed = false;
}

void notice_need(const Partition *partition, const Label *label)
{
    JobFinder *finder = partition->batch->finder;

    if (finder)
        finder->needs(finder, label->on_tape ? NEED_TAPES : label->id, true);
}
