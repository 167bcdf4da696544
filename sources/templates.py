"""An example file of each kind. The figures are made up, and the firms synthetic."""

TEMPLATES = {
    "scale": """\
grade,rank,symbols
R1,1,AAA|AA|A
R2,2,BBB
R3,3,BB
R4,4,B|CCC|CC|C
RD,5,D
""",
    "obligors": """\
obligor_id,name,sector
SYN1,Synthetic Steel,Materials
SYN2,Synthetic Bank,Financials
""",
    "ratings": """\
obligor_id,date,agency,rating
SYN1,2023-05-17,S&P,BB+
SYN2,2024-02-01,Moody's,A2
""",
    "exposures": """\
date,exposure_id,obligor_id,amount,coupon,maturity,seniority,lgd,lgd_sd,frequency,portfolio
2024-12-31,L1,SYN1,1000000,0.06,2029-12-31,senior secured,,,2,corporate
2024-12-31,L2,SYN2,2500000,0.045,2027-06-30,,0.45,,1,banks
""",
    "tape": """\
date,exposure_id,obligor_id,name,group_id,sector,rating,pd,product,currency,amount,undrawn,rate_type,coupon,margin,\
repayment,frequency,maturity,lgd,collateral_type,collateral_value,guarantor_id,days_past_due
2024-12-31,L1,SYN1,Synthetic Steel,G1,Materials,R3,0.008,term_loan,EUR,1000000,0,fixed,0.06,,\
annuity,4,2029-12-31,,real_estate,800000,,0
2024-12-31,L2,SYN2,Synthetic Bank,,Financials,R1,0.0005,commitment,EUR,2500000,1500000,floating,0.038,0.009,\
bullet,4,2027-06-30,0.45,,,,0
2024-12-31,L3,SYN3,Synthetic Tubes,G1,Materials,R4,0.04,guarantee,EUR,0,400000,fee,0.015,,\
bullet,4,2026-03-31,0.45,,,SYN1,0
2024-12-31,L4,SYN4,Synthetic Foods,,Consumer Staples,R2,0.002,term_loan,EUR,750000,0,fixed,0.045,,\
linear,2,2028-06-30,0.4,,,,12
""",
    "repayments": """\
date,exposure_id,due,principal
2024-12-31,L1,2026-12-31,400000
2024-12-31,L1,2029-12-31,600000
""",
    "obligor_pds": """\
obligor_id,date,pd
SYN1,2024-12-31,0.0065
SYN2,2024-12-31,0.0004
""",
    "fx_rates": """\
date,base,currency,rate
2024-12-31,EUR,USD,1.04
2024-12-31,EUR,GBP,0.83
""",
    "matrices": """\
basis,year,from_rating,to_rating,probability,count
ttc,,A,A,0.94,
ttc,,A,BB,0.059,
ttc,,A,D,0.001,
ttc,,BB,A,0.05,
ttc,,BB,BB,0.94,
ttc,,BB,D,0.01,
""",
    "default_rates": """\
year,rating,default_rate,obligors
2024,A,0,1200
2024,BB,0.008,1000
""",
    "curves": """\
date,tenor,rate
2024-12-31,1,0.042
2024-12-31,5,0.044
""",
    "spreads": """\
date,rating,tenor,spread
2024-12-31,AAA,,0.004
2024-12-31,AA,,0.005
2024-12-31,A,,0.007
2024-12-31,BBB,,0.011
2024-12-31,BB,,0.02
2024-12-31,B,,0.032
2024-12-31,CCC,,0.08
""",
    "prices": """\
obligor_id,date,close,adj_close
SYN1,2024-12-30,41.2,41.2
SYN1,2024-12-31,41.55,41.55
""",
    "balance_sheets": """\
obligor_id,period_end,filed_on,shares_outstanding,current_liabilities,long_term_debt,total_liabilities,total_assets
SYN1,2024-09-30,2024-11-05,50000000,600000000,900000000,1700000000,3000000000
""",
    "indicators": """\
indicator,date,rating,value
cds_spread,2024-12-31,BB,0.018
delinquency,2024-12-31,,0.015
""",
    "scenarios": """\
vintage,scenario,variable,date,value
2024-12-31,synthetic base,cycle_shift,2025-12-31,0
2024-12-31,synthetic base,cycle_shift,2026-12-31,0
2024-12-31,synthetic slump,cycle_shift,2025-12-31,0.5
2024-12-31,synthetic slump,cycle_shift,2026-12-31,0.3
""",
    "sector_factors": """\
date,sector,factor
2024-12-31,Materials,1.2
""",
}
