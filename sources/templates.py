"""An example file of each kind. The figures are made up, and the firms synthetic."""

TEMPLATES = {
    "scale": "grade,rank,symbols\nR1,1,AAA|AA|A\nR2,2,BBB\nR3,3,BB\nR4,4,B|CCC|CC|C\nRD,5,D\n",
    "obligors": "obligor_id,name,sector\nSYN1,Synthetic Steel,Materials\nSYN2,Synthetic Bank,Financials\n",
    "ratings": "obligor_id,date,agency,rating\nSYN1,2023-05-17,S&P,BB+\nSYN2,2024-02-01,Moody's,A2\n",
    "exposures": (
        "date,exposure_id,obligor_id,amount,coupon,maturity,seniority,lgd,lgd_sd,frequency,portfolio\n"
        "2024-12-31,L1,SYN1,1000000,0.06,2029-12-31,senior secured,,,2,corporate\n"
        "2024-12-31,L2,SYN2,2500000,0.045,2027-06-30,,0.45,,1,banks\n"
    ),
    "matrices": (
        "basis,year,from_rating,to_rating,probability,count\n"
        "ttc,,A,A,0.94,\nttc,,A,BB,0.059,\nttc,,A,D,0.001,\nttc,,BB,A,0.05,\nttc,,BB,BB,0.94,\nttc,,BB,D,0.01,\n"
    ),
    "default_rates": "year,rating,default_rate,obligors\n2024,A,0,1200\n2024,BB,0.008,1000\n",
    "curves": "date,tenor,rate\n2024-12-31,1,0.042\n2024-12-31,5,0.044\n",
    "spreads": "date,rating,tenor,spread\n"
    + "".join(
        f"2024-12-31,{grade},,{spread}\n"
        for grade, spread in {
            "AAA": 0.004,
            "AA": 0.005,
            "A": 0.007,
            "BBB": 0.011,
            "BB": 0.02,
            "B": 0.032,
            "CCC": 0.08,
        }.items()
    ),
    "prices": "obligor_id,date,close,adj_close\nSYN1,2024-12-30,41.2,41.2\nSYN1,2024-12-31,41.55,41.55\n",
    "balance_sheets": (
        "obligor_id,period_end,filed_on,shares_outstanding,current_liabilities,long_term_debt,total_liabilities,"
        "total_assets\nSYN1,2024-09-30,2024-11-05,50000000,600000000,900000000,1700000000,3000000000\n"
    ),
    "indicators": "indicator,date,rating,value\ncds_spread,2024-12-31,BB,0.018\ndelinquency,2024-12-31,,0.015\n",
    "sector_factors": "date,sector,factor\n2024-12-31,Materials,1.2\n",
}
