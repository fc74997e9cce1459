/* Tape and disk label processing. The second digit is 1 for tape, and 4 for output to disk. */
#pragma once

#define MSG_TAPE_NO_VOL1_FOR_OUTPUT "4110A"
#define MSG_TAPE_NO_VOL1_FOR_INPUT  "4111A"
#define MSG_TAPE_WRONG_VOLUME       "4112A"
#define MSG_TAPE_NO_HDR1            "4113D"
#define MSG_TAPE_FILE_SEQUENCE      "4114A"
#define MSG_TAPE_VOLUME_SEQUENCE    "4116A"
#define MSG_TAPE_UNEXPIRED          "4119A"
#define MSG_TAPE_MISPLACED          "4120I"
#define MSG_TAPE_NO_TRAILER         "4130A"
#define MSG_TAPE_BLOCK_COUNT        "4131D"
#define MSG_TAPE_WRONG_FILE_ID      "4132D"
#define MSG_TAPE_WRONG_HEADER       "4133D"
#define MSG_TAPE_END_OF_VOLUME      "4140A"

#define MSG_DISK_EQUAL_FILE_ID      "4433A"
#define MSG_DISK_EXTENTS_OVERLAP    "4440A"
#define MSG_DISK_OVERLAPS_VTOC      "4441A"
#define MSG_DISK_OVERLAPS_UNEXPIRED "4444A"
#define MSG_DISK_NO_MORE_EXTENTS    "4450A"
#define MSG_DISK_NO_EXTENT          "4458I"
#define MSG_DISK_INVALID_EXTENT     "4459I"

#define MSG_INDEXED_INDEXES_APART "4246I"
#define MSG_INDEXED_DATA_LIMITS   "4249I"
#define MSG_INDEXED_DATA_APART    "4252I"
#define MSG_INDEXED_NO_PRIME      "4262I"

/* Ours. */
#define MSG_IMAGE_NOT_KNOWN "JDK020W"
