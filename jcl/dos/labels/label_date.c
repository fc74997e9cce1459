/* The dates in label statements. */
#include "jcl/dos/labels/label.h"

bool label_date_from_ordinal(long year, long day, Date today, LabelDate *date)
{
    Date parsed = DATE_NEVER;
    bool valid =
        (year % 100 == 99 && (day == LAST_DAY_OF_YEAR || day == LAST_DAY_OF_YEAR + 1)) ||
        date_from_ordinal(year < 100 ? date_full_year((int)year, today) : (int)year, (int)day, &parsed);

    *date = (LabelDate){LABEL_DATE, parsed};
    return valid;
}

Date label_date(LabelDate date, Date today, long default_days)
{
    if (date.kind == LABEL_DATE)
        return (Date)date.value;
    return today + (Date)(date.kind == LABEL_DAYS ? date.value : default_days);
}
