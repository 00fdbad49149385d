/* What the ESP32's Arduino core adds: critical sections, timers under both versions of their API, and tasks. */
#pragma once
#include <stdbool.h>
#include <stdint.h>
#define IRAM_ATTR
#define ICACHE_RAM_ATTR
#define ARDUINO_ISR_ATTR
#define DRAM_ATTR
#define RTC_DATA_ATTR
#define CONFIG_BT_ENABLED 1
#define CONFIG_BLUEDROID_ENABLED 1
#define CONFIG_BT_SPP_ENABLED 1
#define PULLUP 4
#define INPUT_PULLDOWN 9
#define ONLOW 4
#define ONHIGH 5

typedef struct { int unused; } portMUX_TYPE;
#define portMUX_INITIALIZER_UNLOCKED {0}
RINGSIDE_C void ringside_enter(void) RINGSIDE_NAMED("portENTER_CRITICAL");
RINGSIDE_C void ringside_exit(void) RINGSIDE_NAMED("portEXIT_CRITICAL");
#define portENTER_CRITICAL(...) ringside_enter()
#define portEXIT_CRITICAL(...) ringside_exit()
#define portENTER_CRITICAL_ISR portENTER_CRITICAL
#define portEXIT_CRITICAL_ISR portEXIT_CRITICAL
#define portENTER_CRITICAL_SAFE portENTER_CRITICAL
#define portEXIT_CRITICAL_SAFE portEXIT_CRITICAL
#define taskENTER_CRITICAL portENTER_CRITICAL
#define taskEXIT_CRITICAL portEXIT_CRITICAL
#define taskENTER_CRITICAL_ISR portENTER_CRITICAL
#define taskEXIT_CRITICAL_ISR portEXIT_CRITICAL

/* The code is compiled for a Cortex-M, whose words are as wide, so the mask is that CPU's. */
#define portDISABLE_INTERRUPTS() ({ __asm__ volatile("cpsid i" ::: "memory"); })
#define portENABLE_INTERRUPTS() ({ __asm__ volatile("cpsie i" ::: "memory"); })
RINGSIDE_C void ringside_old_lock(void) RINGSIDE_NAMED("noInterrupts");
#define cli() (ringside_old_lock(), portDISABLE_INTERRUPTS())
#define sei() portENABLE_INTERRUPTS()
#define noInterrupts() cli()
#define interrupts() sei()

RINGSIDE_C void attachInterruptArg(uint8_t, void (*)(void *), void *, int);

/* Each timer is known by the line that begins it, and by its number in the older form, which has one. */
typedef struct ringside_timer hw_timer_t;
#define timerBegin(first, ...) ((hw_timer_t *)(0x3FF00000 + 16 * __LINE__ __VA_OPT__(+ 4 * ((first) & 3))))
RINGSIDE_C void timerAttachInterrupt(hw_timer_t *, void (*)(void), ...), timerDetachInterrupt(hw_timer_t *);
RINGSIDE_C void timerStart(hw_timer_t *), timerStop(hw_timer_t *), timerEnd(hw_timer_t *);
RINGSIDE_C void timerAlarmEnable(hw_timer_t *), timerAlarmDisable(hw_timer_t *), timerAlarm(hw_timer_t *, uint64_t, bool, uint64_t);
static inline void timerAlarmWrite(hw_timer_t *timer, uint64_t count, bool reloads) { ringside_output(0, count); }
static inline void timerWrite(hw_timer_t *timer, uint64_t count) { ringside_output(0, count); }
static inline void timerRestart(hw_timer_t *timer) {}
RINGSIDE_C uint64_t timerRead(hw_timer_t *);

typedef int BaseType_t, esp_err_t;
typedef unsigned UBaseType_t;
typedef uint32_t TickType_t;
typedef void *TaskHandle_t, *QueueHandle_t, *SemaphoreHandle_t, *xQueueHandle, *xSemaphoreHandle;
#define pdFALSE 0
#define pdTRUE 1
#define pdPASS 1
#define ESP_OK 0
#define portMAX_DELAY 0xFFFFFFFFu
#define portTICK_PERIOD_MS 1
#define portTICK_RATE_MS 1
#define pdMS_TO_TICKS(time) (time)
#define portYIELD_FROM_ISR(...) ((void)0)
RINGSIDE_C void vTaskDelay(TickType_t);
RINGSIDE_C BaseType_t xTaskCreate(void (*)(void *), const char *, uint32_t, void *, UBaseType_t, TaskHandle_t *);
RINGSIDE_C BaseType_t xTaskCreatePinnedToCore(void (*)(void *), const char *, uint32_t, void *, UBaseType_t, TaskHandle_t *, BaseType_t);

/* Its callbacks run in a task. */
typedef struct esp_timer *esp_timer_handle_t;
typedef void (*esp_timer_cb_t)(void *);
typedef enum { ESP_TIMER_TASK, ESP_TIMER_ISR } esp_timer_dispatch_t;
typedef struct { esp_timer_cb_t callback; void *arg; esp_timer_dispatch_t dispatch_method; const char *name; bool skip_unhandled_events; } esp_timer_create_args_t;
RINGSIDE_C esp_err_t esp_timer_create(const esp_timer_create_args_t *, esp_timer_handle_t *);
RINGSIDE_C int64_t esp_timer_get_time(void);
