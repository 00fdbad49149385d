/* The good ring in Promela, for timing spin beside our own search. The build defines SLOTS. */
byte head, tail;
byte written[SLOTS]; /* how many of a slot's three bytes hold an item that has not come out */

active proctype main() {
    byte at, next;
    do
    :: d_step { at = tail; next = (at + 1) % SLOTS };
       if
       :: d_step { next == head -> at = 0; next = 0 }
       :: next != head ->
          written[at] = 1;
          written[at] = 2;
          written[at] = 3;
          d_step { tail = next; at = 0; next = 0 }
       fi
    od
}

active proctype isr() {
    do
    :: d_step { head != tail -> assert(written[head] == 3); written[head] = 0; head = (head + 1) % SLOTS }
    od
}
