#include "base/words.h"

#include <string.h>
#include <strings.h>

#define DIVIDERS " ,;"
#define SPACES " \t\n"

bool word_in(const char *word, const char *list) {
    if (!word || !list)
        return false;
    size_t wanted = strlen(word);
    for (size_t length = 0; *(list += strspn(list, DIVIDERS)); list += length) {
        length = strcspn(list, DIVIDERS);
        if (length == wanted && strncasecmp(list, word, length) == 0)
            return true;
    }
    return false;
}

char *trim_spaces(char *text) {
    text += strspn(text, SPACES);
    for (size_t length = strlen(text); length > 0 && strchr(SPACES, text[length - 1]);)
        text[--length] = '\0';
    return text;
}
