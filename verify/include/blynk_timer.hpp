// Blynk's timer calls back from run(). Time is not modelled, so any callback may be due at any call, even a stopped one.
#pragma once

struct BlynkTimer {
    using Handle = int;
    template <class F, class... Rest> int setInterval(unsigned long, F callback, Rest... rest) { return add(callback, rest...); }
    template <class F, class... Rest> int setTimeout(unsigned long, F callback, Rest... rest) { return add(callback, rest...); }
    template <class F, class... Rest> int setTimer(unsigned long, F callback, Rest... rest) { return add(callback, rest...); }
    void run() {
        for (int at = 0; at < __count; at++) {
            if (__callbacks[at] && is_due()) __callbacks[at]();
        }
    }
    RINGSIDE_SETTING(enable) RINGSIDE_SETTING(disable) RINGSIDE_SETTING(toggle) RINGSIDE_SETTING(enableAll) RINGSIDE_SETTING(disableAll)
    RINGSIDE_SETTING(changeInterval) RINGSIDE_SETTING(restartTimer) RINGSIDE_SETTING(deleteTimer) RINGSIDE_SETTING(executeNow)
    bool isEnabled(int) { return is_due(); }
    unsigned getNumTimers() { return __count; }

private:
    // A callback that takes an argument or captures one is not run, and is taken at its worst.
    template <class F, class... Rest> int add(F callback, Rest... rest) {
        if constexpr (__is_convertible(F, void (*)())) {
            for (int at = 0; at < __count; at++) {
                if (__callbacks[at] == callback) return at;
            }
            if (__count < 16) __callbacks[__count++] = callback;
        } else {
            keep(ringside_pass(callback), ringside_pass(rest)...);
        }
        return __count - 1;
    }
    static bool is_due() RINGSIDE_NAMED("BlynkTimer.isDue");
    static void keep(...) RINGSIDE_NAMED("BlynkTimer.keep");
    void (*__callbacks[16])() = {};
    int __count = 0;
};
