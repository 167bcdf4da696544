"""What a euro bought at the end of each year, to three digits. Source: European Central Bank, reference rates.

They show whether an imported rate is the wrong way round, and are the demo's. No user's book is converted at them.
"""

EURO_RATES_CREDIT = "European Central Bank, euro reference exchange rates"

_USD_GBP_CHF = {
    1999: (1.0, 0.622, 1.61),
    2000: (0.93, 0.624, 1.52),
    2001: (0.881, 0.609, 1.48),
    2002: (1.05, 0.65, 1.45),
    2003: (1.26, 0.705, 1.56),
    2004: (1.36, 0.705, 1.54),
    2005: (1.18, 0.685, 1.56),
    2006: (1.32, 0.671, 1.61),
    2007: (1.47, 0.733, 1.65),
    2008: (1.39, 0.953, 1.49),
    2009: (1.44, 0.888, 1.48),
    2010: (1.34, 0.861, 1.25),
    2011: (1.29, 0.835, 1.22),
    2012: (1.32, 0.816, 1.21),
    2013: (1.38, 0.834, 1.23),
    2014: (1.21, 0.779, 1.2),
    2015: (1.09, 0.734, 1.08),
    2016: (1.05, 0.856, 1.07),
    2017: (1.2, 0.887, 1.17),
    2018: (1.15, 0.895, 1.13),
    2019: (1.12, 0.851, 1.09),
    2020: (1.23, 0.899, 1.08),
    2021: (1.13, 0.84, 1.03),
    2022: (1.07, 0.887, 0.985),
    2023: (1.1, 0.869, 0.926),
    2024: (1.04, 0.829, 0.941),
    2025: (1.18, 0.873, 0.931),
}
_END_OF_2025 = {
    "AUD": 1.76,
    "BRL": 6.44,
    "CAD": 1.61,
    "CNY": 8.23,
    "CZK": 24.2,
    "DKK": 7.47,
    "HKD": 9.15,
    "HUF": 385,
    "IDR": 19600,
    "ILS": 3.75,
    "INR": 106,
    "ISK": 147,
    "JPY": 184,
    "KRW": 1700,
    "MXN": 21.1,
    "MYR": 4.77,
    "NOK": 11.8,
    "NZD": 2.04,
    "PHP": 69.3,
    "PLN": 4.22,
    "RON": 5.1,
    "SEK": 10.8,
    "SGD": 1.51,
    "THB": 37.2,
    "TRY": 50.5,
    "ZAR": 19.4,
}

YEAR_END_RATES = {
    code: {year: (1.0, *rates)[place] for year, rates in _USD_GBP_CHF.items()}
    for place, code in enumerate(("EUR", "USD", "GBP", "CHF"))
}
"""By currency and year, for those so near a euro that only the year tells a rate from its inverse."""
LAST_YEAR_END_RATES = {code: {2025: float(rate)} for code, rate in _END_OF_2025.items()}
"""The same of other currencies, for one year."""
