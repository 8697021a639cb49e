/*M* store - A service that keeps notes in bulk memory, and fails as CTOS asks a service to. */
/*P* NAME:        store
     DESCRIPTION: Each line of input is a request: "put SLOT WORD" or "get SLOT".
                  Whatever goes wrong, the service logs it and gives the device back.
     REFERENCE:   help ctos */

#include <ctos.h>
#include <stdio.h>
#include <string.h>
#include <apollo/pbu.h>
#include "../gpio_examples/bm_example_c/bm.h"

#define SLOT_SIZE 64L

#define ercNoDevice 40001
/*E* ERROR:    ercNoDevice
     MESSAGE0: the bulk memory cannot be acquired
     MESSAGE1: Build bm_example and its DDF first, and do not run store under aqdev. */
#define ercDeviceStuck 40002

static pbu_$unit_t unit;
static int installed;

/*I* NAME: log_message  PURPOSE: Logs a text, waiting for as long as the log's buffer is full. */
static void log_message(char *text)
{
    LogRecordType record;

    record.TextCode = LogTextCode;
    record.cbText = strlen(text);
    memcpy(record.rgbText, text, record.cbText);
    while (WriteLog(&record, record.cbText + 4) == ercLogBufferFull) Delay(1);
}

static void deinstall(void)
{
    status_$t status;

    if (!installed) return;
    installed = FALSE;
    pbu_$release(unit, true, &status);
    /*S* SCREECH_CODE: ercDeviceStuck
         TYPE:         Screech
         MESSAGE:      the bulk memory could not be released
         REMARKS:      Its controller may still write to pages that another program will get. */
    if (status.all != status_$ok) Crash(ercDeviceStuck);
    /*O* MESSAGE: store has deinstalled
         ACTIONS: Read the entry before it with plog, then start store again.
         MEANING: The bulk memory is free for other programs. */
    log_message("store has deinstalled");
}

/*F* NAME: FatalError  PURPOSE: Takes the place of the library's, so CheckErc comes here too. */
void FatalError(ErcType erc)
{
    char text[40];

    sprintf(text, "fatal error %u", erc);
    log_message(text);
    deinstall();
    ErrorExit(erc);
}

/*I* NAME: handle_fault  PURPOSE: Runs at a protection fault, and must never return. */
static void handle_fault(void)
{
    log_message("protection fault while serving a request");
    deinstall();
    ErrorExit(ercProtectionFault);
}

static ErcType finish(status_$t *status)
{
    bm_$status_t bm_status;
    long rem_len;

    if (status->all == status_$ok) bm_$wait(5, &bm_status, &rem_len, status);
    return status->all == status_$ok ? ercOk : ercIoError;
}

/*W* A put without its word follows a null pointer. That is on purpose: try it, then plog and tb. */
static void serve(char *line)
{
    static char note[SLOT_SIZE];
    char verb[4], word[SLOT_SIZE];
    long slot;
    status_$t status;
    int count = sscanf(line, "%3s %ld %63s", verb, &slot, word);

    if (count >= 2 && strcmp(verb, "put") == 0) {
        strcpy(note, count == 3 ? word : NULL);
        bm_$write(note, SLOT_SIZE, slot * SLOT_SIZE, &status);
        CheckErc(finish(&status));
    } else if (count == 2 && strcmp(verb, "get") == 0) {
        bm_$read(note, SLOT_SIZE, slot * SLOT_SIZE, &status);
        CheckErc(finish(&status));
        printf("%.63s\n", note);
    } else {
        printf("Say put SLOT WORD, or get SLOT.\n");
    }
}

int main(void)
{
    char line[128];
    status_$t status;

    CheckErc(SetTrapHandler(ProtectionTrap, handle_fault));
    pbu_$acquire("/dev/bm", 7, false, &unit, &status);
    if (status.all != status_$ok) FatalError(ercNoDevice);
    installed = TRUE;

    while (fgets(line, sizeof line, stdin)) serve(line);
    deinstall();
    Exit();
}
