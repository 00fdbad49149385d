// Counts the pulses from a sensor on pin 2, and prints how many came each second.
volatile unsigned int pulses;

void onPulse() {
  pulses++;
}

void setup() {
  Serial.begin(9600);
  attachInterrupt(digitalPinToInterrupt(2), onPulse, RISING);
}

void loop() {
  delay(1000);
  unsigned int counted = pulses;
  pulses = 0;
  Serial.println(counted);
}
