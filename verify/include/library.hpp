// The little of C++'s library that rings use.
#ifndef RINGSIDE_LIBRARY_HPP
#define RINGSIDE_LIBRARY_HPP
#include <stdlib.h>

inline void *operator new(size_t, void *place) noexcept { return place; }
inline void *operator new[](size_t, void *place) noexcept { return place; }

namespace std {

using ::int8_t, ::int16_t, ::int32_t, ::int64_t, ::uint8_t, ::uint16_t, ::uint32_t, ::uint64_t;
using ::uint_fast8_t, ::uint_fast16_t, ::uint_fast32_t, ::uint_least8_t, ::uint_least16_t, ::uint_least32_t;
using ::size_t, ::ptrdiff_t, ::intptr_t, ::uintptr_t;
using ::memcpy, ::memmove, ::memset, ::memcmp, ::strlen, ::malloc, ::calloc, ::free, ::abort;
using ::int_fast8_t, ::int_fast16_t, ::int_fast32_t, ::uint_fast64_t, ::uintmax_t, ::max_align_t, ::abs, ::strcmp, ::strcpy;
using nullptr_t = decltype(nullptr);
enum class byte : unsigned char {};

template <class T, T Value> struct integral_constant { static constexpr T value = Value; };
using true_type = integral_constant<bool, true>;
using false_type = integral_constant<bool, false>;
template <bool, class T = void> struct enable_if {};
template <class T> struct enable_if<true, T> { using type = T; };
template <bool If, class T = void> using enable_if_t = typename enable_if<If, T>::type;
template <bool, class Yes, class> struct conditional { using type = Yes; };
template <class Yes, class No> struct conditional<false, Yes, No> { using type = No; };
template <bool If, class Yes, class No> using conditional_t = typename conditional<If, Yes, No>::type;
template <class T> struct remove_reference { using type = __remove_reference_t(T); };
template <class T> using remove_reference_t = __remove_reference_t(T);

#define RINGSIDE_TRAIT(name) \
    template <class... T> struct name : integral_constant<bool, __##name(T...)> {}; \
    template <class... T> constexpr bool name##_v = name<T...>::value;
#define RINGSIDE_TRAIT_OF_ONE(name) \
    template <class T> struct name : integral_constant<bool, __##name(T)> {}; \
    template <class T> constexpr bool name##_v = name<T>::value;
RINGSIDE_TRAIT_OF_ONE(is_integral)
RINGSIDE_TRAIT_OF_ONE(is_unsigned)
RINGSIDE_TRAIT_OF_ONE(is_trivial)
RINGSIDE_TRAIT_OF_ONE(is_trivially_copyable)
RINGSIDE_TRAIT_OF_ONE(is_trivially_destructible)
RINGSIDE_TRAIT_OF_ONE(is_signed)
RINGSIDE_TRAIT_OF_ONE(is_arithmetic)
RINGSIDE_TRAIT_OF_ONE(is_pod)
RINGSIDE_TRAIT_OF_ONE(is_standard_layout)
RINGSIDE_TRAIT(is_constructible)
template <class A, class B> struct is_same : integral_constant<bool, __is_same(A, B)> {};
template <class A, class B> constexpr bool is_same_v = __is_same(A, B);

template <class T> constexpr remove_reference_t<T> &&move(T &&value) { return static_cast<remove_reference_t<T> &&>(value); }
template <class T> constexpr T &&forward(remove_reference_t<T> &value) { return static_cast<T &&>(value); }
template <class T> constexpr void swap(T &a, T &b) { T old = move(a); a = move(b); b = move(old); }
template <class T> constexpr const T &(min)(const T &a, const T &b) { return b < a ? b : a; }
template <class T> constexpr const T &(max)(const T &a, const T &b) { return a < b ? b : a; }
template <class From, class To> constexpr To copy(From from, From end, To to) { while (from != end) *to++ = *from++; return to; }
template <class From, class To> constexpr To copy_n(From from, size_t count, To to) { return copy(from, from + count, to); }

template <class To, class T> constexpr void fill(To to, To end, const T &value) { while (to != end) *to++ = value; }
template <class To, class T> constexpr void fill_n(To to, size_t count, const T &value) { fill(to, to + count, value); }
template <class T> constexpr T *addressof(T &value) { return __builtin_addressof(value); }
template <class T> constexpr T *launder(T *pointer) { return pointer; }
template <class T, size_t Size> constexpr size_t size(T (&)[Size]) { return Size; }
template <class T, size_t Size> constexpr T *begin(T (&items)[Size]) { return items; }
template <class T, size_t Size> constexpr T *end(T (&items)[Size]) { return items + Size; }
template <class T> T &&declval();
template <class T> struct remove_cv { using type = __remove_cv(T); };
template <class T> using remove_cv_t = __remove_cv(T);
template <class T> using decay_t = __decay(T);
template <class T> using make_unsigned_t = __make_unsigned(T);
template <size_t Size, size_t Align> struct aligned_storage { struct type { alignas(Align) unsigned char __bytes[Size]; }; };
struct input_iterator_tag {};
struct forward_iterator_tag {};
struct bidirectional_iterator_tag {};
struct random_access_iterator_tag {};

template <class T> struct initializer_list {
    const T *__first;
    size_t __count;
    constexpr const T *begin() const { return __first; }
    constexpr const T *end() const { return __first + __count; }
    constexpr size_t size() const { return __count; }
};

template <class A, class B> struct pair { A first; B second; };

template <class T> struct numeric_limits {
    static constexpr bool is_integer = __is_integral(T), is_signed = __is_signed(T);
    static constexpr int digits = 8 * sizeof(T) - is_signed;
    static constexpr T (max)() { return T(~0ULL >> (64 - digits)); }
    static constexpr T (min)() { return is_signed ? -(max)() - 1 : 0; }
};

template <class T, size_t Size> struct array {
    T __items[Size];
    constexpr T &operator[](size_t at) { return __items[at]; }
    constexpr const T &operator[](size_t at) const { return __items[at]; }
    constexpr T &at(size_t at) { return __items[at]; }
    constexpr T *data() { return __items; }
    constexpr T *begin() { return __items; }
    constexpr T *end() { return __items + Size; }
    constexpr size_t size() const { return Size; }
    constexpr void fill(const T &value) { for (T &item : __items) item = value; }
};

struct nullopt_t { explicit constexpr nullopt_t(int) {} };
constexpr nullopt_t nullopt{0};

template <class T> struct optional {
    constexpr optional() {}
    constexpr optional(nullopt_t) {}
    constexpr optional(T value) : __value(move(value)), __is_there(true) {}
    constexpr bool has_value() const { return __is_there; }
    constexpr explicit operator bool() const { return __is_there; }
    constexpr T &operator*() { return __value; }
    constexpr T *operator->() { return &__value; }
    constexpr T &value() { return __value; }
    constexpr T value_or(T other) const { return __is_there ? __value : other; }
    T __value{};
    bool __is_there = false;
};

template <class T, size_t = size_t(-1)> struct span {
    constexpr span(T *first = nullptr, size_t count = 0) : __first(first), __count(count) {}
    constexpr T &operator[](size_t at) const { return __first[at]; }
    constexpr T *data() const { return __first; }
    constexpr T *begin() const { return __first; }
    constexpr T *end() const { return __first + __count; }
    constexpr size_t size() const { return __count; }
    constexpr bool empty() const { return __count == 0; }
    T *__first;
    size_t __count;
};

}
#endif
