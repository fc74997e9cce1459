/* These tell the batch's finder, if it has one, what the queue must know of a deck's jobs. */
#pragma once

#include "jcl/dos/power.h"

/* A job or a POWER entry starts on this card. */
void notice_job(const Power *power, const Card *card);
/* An entry without a name takes that of its first job. */
void notice_name(Power *power);
void notice_need(const Partition *partition, const Label *label);
