// A pin interrupt records readings, and loop() prints them.
const byte SLOTS = 4;

volatile byte readings[SLOTS];
volatile byte head, tail;

bool putReading(byte reading) {
  byte next = (tail + 1) % SLOTS;
  if (next == head) return false;
  readings[tail] = reading;
  tail = next;
  return true;
}

int getReading() {
  if (head == tail) return -1;
  byte reading = readings[head];
  head++;
  if (head == SLOTS) head = 0;
  return reading;
}

void onPulse() {
  putReading(PINB);
}

void setup() {
  Serial.begin(9600);
  attachInterrupt(digitalPinToInterrupt(2), onPulse, RISING);
}

void loop() {
  int reading = getReading();
  if (reading >= 0) Serial.println(reading);
}
