/* What the stand-ins for an absent library are made of. */
#pragma once
#ifdef __cplusplus
/* An argument as a function with no body can take it. A lambda becomes a function, and an object its address. */
template <class T> auto ringside_pass(T &value) {
    if constexpr (!__is_class(T)) return value;
    else if constexpr (requires { +value; }) return +value;
    else if constexpr (requires { &T::operator(); }) {
        /* It cannot be run, but naming its body keeps that in the program, so that what it changes is known. */
        auto body = &T::operator();
        return (void (*)())0;
    } else return __builtin_addressof(value);
}

/* The two arms of ?: need one type, and an absent function's result converts both ways. */
#undef RINGSIDE_NUMBER
#define RINGSIDE_IS_ABSENT(value) __is_base_of(ringside_any, __typeof__(value))
#define RINGSIDE_NUMBER(value) \
    __builtin_choose_expr(RINGSIDE_IS_ABSENT(value), (typename ringside_long_if<RINGSIDE_IS_ABSENT(value)>::type)(value), (value))
struct ringside_any;
/* The arm that is not chosen must compile too, and anything can be cast to void. */
template <bool> struct ringside_long_if { using type = void; };
template <> struct ringside_long_if<true> { using type = long; };

/* Begins a function, and hands it to the library before setup() runs. */
#define RINGSIDE_CALLBACK(keep, stem, number) RINGSIDE_NUMBERED_CALLBACK(keep, stem, number)
#define RINGSIDE_NUMBERED_CALLBACK(keep, stem, number) \
    static void stem##number(); \
    static int ringside_kept_##number = (keep(stem##number), 0); \
    static void stem##number()

void ringside_construct(...) RINGSIDE_NAMED(".constructor");
long ringside_operate(...) RINGSIDE_NAMED(".operator");

/* What every absent class has. It stands for a number too, since a result may be used as either. */
#define RINGSIDE_ANY \
    long __value; \
    ringside_any(long value) : __value(value) {} \
    ringside_any(const ringside_any &) = default; \
    template <class... A> requires(sizeof...(A) != 1 || !(__is_base_of(ringside_any, A) && ...)) \
    ringside_any(A... values) { ringside_construct(this, ringside_pass(values)...); } \
    operator long() const volatile { return __value; } \
    template <class T> requires(__is_pointer(T)) operator T() const { return (T)ringside_operate(); } \
    template <class T> requires(__is_base_of(ringside_any, T) && !__is_const(T)) operator T &() const volatile { return *(T *)this; } \
    template <class T> requires(__is_enum(T)) explicit operator T() const { return (T)__value; } \
    ringside_any &operator++() { return *this += 1; } \
    ringside_any &operator--() { return *this -= 1; } \
    ringside_any &operator++(int) { return *this += 1; } \
    ringside_any &operator--(int) { return *this -= 1; } \
    ringside_any *operator->() { return this; } \
    template <class A> ringside_any &operator[](A index) { return ringside_operate(0, ringside_pass(index)), *this; } \
    template <class... A> ringside_any operator()(A... values) const { return ringside_operate(this, ringside_pass(values)...); } \
    template <class A> ringside_any &operator<<(A value) { return (*this)(value), *this; } \
    template <class A> ringside_any &operator+=(A value) { return (*this)(value), *this; } \
    template <class A> ringside_any &operator-=(A value) { return (*this)(value), *this; } \
    template <class A> ringside_any &operator|=(A value) { return (*this)(value), *this; } \
    template <class A> ringside_any &operator&=(A value) { return (*this)(value), *this; }
#endif
