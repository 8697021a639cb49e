// Sources with typed comments, in the forms that the CP-6 Programmer Guide and real PL-6 files use.

export const PAYROLL = `/*M* PAYROLL - Program that computes wages.*/
/*T***********************/
/*T*  Copyright Example  */
/*T***********************/
/*X*DMR,PLM=5,IND=5 */
/*P* NAME: PAYROLL
     PURPOSE: Pays people.
 ***/
%EQU E$EOF=6;
%SUB S$LOST='9';
/***/ /**/ /*,*/
/*F*
 *   NAME:        PAY
 *   PURPOSE:     Pays one person.
 *
 *   DESCRIPTION: First line,
 *                note: second line. *
 */
PAY: PROC (WHO) ALTRET;
/*D* NAME:      PAY
     CALL:      CALL PAY (WHO) ALTRET(ERR);
     INPUTS:    WHO - a number
     altreturn: If nobody has it. */
DCL RATE UBIN;
/*B* RATE - cents an hour */
/*K* OVERTIME - hours past forty */
REPAY: ENTRY (WHO) ALTRET;
/*D* NAME: REPAY
     ENTRY: PAY
     CALL: CALL REPAY (WHO); */
/*D* Here it rounds down. */
/*W* This is slow. */
/*N* BONUS - not yet paid */
/*E*
     ERROR: FMA-E$EOF-3
     MESSAGE0:End of file% on %FN %
     MESSAGE1: There are no more records%, %U1 %.
     MESSAGE4: It was 100%L% read.
     DESCRIPTION: For programmers only. */
/*S* SCREECH CODE: FOF-S$LOST
     TYPE: SNAP
     MESSAGE: A job was lost. */
/*O* MESSAGE: Mount the cheques
     ACTIONS: Mount them.
     MEANING: The printer has none. */
/*I* NAME: ROUND
     PURPOSE: Rounds. */
ROUND: PROC;
   TEXT = '/*F* NAME: QUOTED */';
`;
